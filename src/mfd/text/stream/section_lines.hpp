#pragma once

#include "mfd/text/table/row_builder.hpp"

namespace mfd {

// These read one line of a section, and throw InvalidGraph.

NodeList read_subpath_line(std::string_view content, const NameTable& names,
                           std::forward_list<std::string>& storage);

/// `count node node ...`, where a word of dots is a gap. With samples the count is as in `12:0:7`.
ReadClass read_reads_line(std::string_view content, const NameTable& names, std::size_t samples,
                          std::forward_list<std::string>& storage);

/// `name node node ... [gene=ID] [gene_name=NAME]`.
KnownPath read_known_line(std::string_view content, const NameTable& names,
                          std::forward_list<std::string>& storage);

/// `name read_length fragment_length`, or `name long`.
Sample read_sample_line(std::string_view content, std::forward_list<std::string>& storage);

/// Appends the nodes of a line of starts or ends.
void read_node_names(std::string_view content, const NameTable& names, NodeList& nodes,
                     std::forward_list<std::string>& storage);

/// `name weight [length] [key=value ...]`, where the weight may be `low..high`.
NodeRow read_node_line(std::string_view content, std::forward_list<std::string>& storage);

/// Whether the line is titles such as `name weight length`.
bool is_node_titles(std::string_view content);

}  // namespace mfd
