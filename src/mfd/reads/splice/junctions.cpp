#include "mfd/reads/splice/junctions.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

Flow credit_of(const Junction& junction) {
  return junction.known ? tuning::reads_for_being_known : 0;
}

double strength_of(const Junction& junction) {
  return static_cast<double>(junction.sound_reads + credit_of(junction)) +
         tuning::worth_of_any_read * static_cast<double>(junction.reads);
}

/// The junctions that the reads of one really have: itself, another, two others, or none.
using Verdict = std::vector<JunctionId>;

bool is_kept(const std::vector<Verdict>& verdicts, JunctionId id) {
  return verdicts[id].size() == 1 && verdicts[id].front() == id;
}

class JunctionJudge {
 public:
  JunctionJudge(const std::vector<Junction>& junctions, bool has_long_reads)
      : junctions_(junctions), has_long_reads_(has_long_reads), verdicts_(junctions.size()) {
    for (const Junction& junction : junctions) {
      leaving_[junction.intron.begin] += junction.reads;
      entering_[junction.intron.end] += junction.reads;
      if (junction.known && has_long_reads)
        known_.emplace(junction.intron, &junction - junctions.data());
    }
  }

  std::vector<Verdict> judge() && {
    std::vector<JunctionId> order(junctions_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](JunctionId id) {
      return std::pair(-strength_of(junctions_[id]), junctions_[id].intron);
    });
    for (auto earlier = order.begin(); const JunctionId id : order) {
      for (; strength_of(junctions_[*earlier]) > strength_of(junctions_[id]); ++earlier) {
        if (is_kept(verdicts_, *earlier)) stronger_.emplace(junctions_[*earlier].intron, *earlier);
      }
      verdicts_[id] = junctions_[id].known ? Verdict{id} : known_neighbour(junctions_[id]);
      if (verdicts_[id].empty()) verdicts_[id] = stronger_neighbour(junctions_[id]);
      if (verdicts_[id].empty() && has_long_reads_)
        verdicts_[id] = around_missed_exon(junctions_[id]);
      if (verdicts_[id].empty() && is_credible(junctions_[id])) verdicts_[id] = {id};
    }
    return std::move(verdicts_);
  }

 private:
  /// Those of the stronger junctions that begin from one base to another, the strongest first.
  Verdict accepted_between(Position first, Position last) const {
    Verdict found;
    for (auto any = stronger_.lower_bound({first, first});
         any != stronger_.end() && any->first.begin <= last; ++any)
      found.push_back(any->second);
    std::ranges::stable_sort(found, std::greater(),
                             [&](JunctionId any) { return strength_of(junctions_[any]); });
    return found;
  }

  /// An aligner can misplace a junction in most of the noisy reads that have it, so their number
  /// does not count against the guide.
  Verdict known_neighbour(const Junction& noisy) const {
    if (static_cast<double>(noisy.sound_reads) >
        tuning::sound_against_the_guide * static_cast<double>(noisy.reads))
      return {};
    using tuning::wobble;
    Verdict closest;
    Position least = 2 * wobble + 1;
    for (auto known = known_.lower_bound({noisy.intron.begin - wobble, 0});
         known != known_.end() && known->first.begin <= noisy.intron.begin + wobble; ++known) {
      const Position at_end = std::abs(known->first.end - noisy.intron.end);
      const Position shift = std::abs(known->first.begin - noisy.intron.begin) + at_end;
      if (at_end > wobble || shift >= least) continue;
      closest = {known->second};
      least = shift;
    }
    return closest;
  }

  Verdict stronger_neighbour(const Junction& weak) const {
    for (const JunctionId id : accepted_between(weak.intron.begin - tuning::farthest_shift,
                                                weak.intron.begin + tuning::farthest_shift)) {
      if (is_misplaced(weak, junctions_[id])) return {id};
    }
    return {};
  }

  /// Aligners miss a tiny exon in some of its long reads, and put its bases beside the intron.
  Verdict around_missed_exon(const Junction& weak) const {
    for (const JunctionId first : accepted_between(weak.intron.begin - tuning::tiny_exon,
                                                   weak.intron.begin + tuning::tiny_exon)) {
      const Position exon = junctions_[first].intron.end;
      for (const JunctionId second : accepted_between(exon + 1, exon + tuning::tiny_exon)) {
        if (std::abs(junctions_[second].intron.end - weak.intron.end) <= tuning::tiny_exon)
          return {first, second};
      }
    }
    return {};
  }

  bool is_misplaced(const Junction& weak, const Junction& strong) const {
    const Position shift = std::max(std::abs(weak.intron.begin - strong.intron.begin),
                                    std::abs(weak.intron.end - strong.intron.end));
    if (shift > tuning::farthest_shift) return false;
    if (weak.reads == 1)
      return strong.reads + credit_of(strong) >= (has_long_reads_ ? 2 : tuning::reads_to_overrule);
    const double share =
        shift <= tuning::wobble ? tuning::share_in_wobble : tuning::share_beyond_wobble;
    return has_long_reads_ && strength_of(weak) <= 1 + share * strength_of(strong);
  }

  bool is_credible(const Junction& junction) const {
    const Flow at_site =
        std::max(leaving_.at(junction.intron.begin), entering_.at(junction.intron.end));
    if (!junction.is_clear_in_a_sample &&
        static_cast<double>(junction.reads) <
            tuning::least_share_of_site * static_cast<double>(at_site))
      return false;
    return has_long_reads_ ||
           (junction.sound_reads > 0 && (junction.unique_reads > 0 || junction.reads > 1));
  }

  const std::vector<Junction>& junctions_;
  bool has_long_reads_;
  std::vector<Verdict> verdicts_;
  /// The accepted junctions that are stronger than the one being judged. Strays of one read each,
  /// however many, thus never look at each other.
  std::map<Span, JunctionId> stronger_;
  /// Only with long reads.
  std::map<Span, JunctionId> known_;
  std::unordered_map<Position, Flow> leaving_;
  std::unordered_map<Position, Flow> entering_;
};

/// The read on the corrected junctions. If that cuts it, its longest piece.
SplicedRead corrected(SplicedRead read, const std::vector<Verdict>& verdicts,
                      IntronChains& chains) {
  SplicedRead best;
  Position best_bases = 0;
  Position begin = read.span.begin;
  IntronChain chain;
  Position exon_begin = read.span.begin;
  Position bases = 0;
  const auto end_piece = [&](Position end) {
    end = std::max(end, exon_begin + 1);
    bases += end - exon_begin;
    if (bases > best_bases) best = {{begin, end}, chains.id_of(chain)};
    best_bases = std::max(best_bases, std::exchange(bases, 0));
    chain.clear();
  };
  for (const JunctionId id : chains.of(read.chain)) {
    const Span intron = chains.junctions[id].intron;
    const Verdict& verdict = verdicts[id];
    const Span moved = verdict.empty() ? intron
                                       : Span{chains.junctions[verdict.front()].intron.begin,
                                              chains.junctions[verdict.back()].intron.end};
    if (!verdict.empty() && moved.begin > exon_begin && moved.end < read.span.end) {
      bases += moved.begin - exon_begin;
      chain.insert(chain.end(), verdict.begin(), verdict.end());
      exon_begin = moved.end;
    } else {
      end_piece(std::min(intron.begin, moved.begin));
      begin = exon_begin =
          std::min(std::max({exon_begin, intron.end, moved.end}), read.span.end - 1);
    }
  }
  end_piece(read.span.end);
  return best;
}

void correct_reads(const std::vector<Verdict>& verdicts, Bundle& bundle) {
  IntronChains& chains = bundle.chains;
  std::vector<bool> is_changed(chains.size());
  for (ChainId chain = 0; chain < is_changed.size(); ++chain)
    is_changed[chain] = std::ranges::any_of(chains.of(chain),
                                            [&](JunctionId id) { return !is_kept(verdicts, id); });
  for (Fragment& fragment : bundle.fragments) {
    for (SplicedRead& read : fragment.reads()) {
      if (is_changed[read.chain]) read = corrected(read, verdicts, chains);
    }
    if (fragment.is_pair() && fragment.mates[1].span.begin < fragment.mates[0].span.begin)
      std::swap(fragment.mates[0], fragment.mates[1]);
  }
}

}  // namespace

void mark_junctions_of_samples(Bundle& bundle) {
  std::unordered_map<std::uint64_t, Flow> of_chain;
  for (const Fragment& fragment : bundle.fragments) {
    for (const SplicedRead& read : fragment.reads()) {
      if (read.chain != 0) of_chain[pair_key(read.chain, fragment.sample)] += fragment.count;
    }
  }
  std::vector<Junction>& junctions = bundle.chains.junctions;
  std::unordered_map<std::uint64_t, Flow> of_junction;
  for (const auto& [key, reads] : of_chain) {
    for (const JunctionId id : bundle.chains.of(key >> 32U))
      of_junction[pair_key(id, key)] += reads;
  }
  std::unordered_map<std::uint64_t, Flow> at_site;
  const auto sites_of = [&](std::uint64_t key) {
    const Span intron = junctions[key >> 32U].intron;
    return std::array{pair_key(intron.begin, key), pair_key(intron.end, key)};
  };
  for (const auto& [key, reads] : of_junction) {
    for (const std::uint64_t site : sites_of(key)) at_site[site] += reads;
  }
  for (const auto& [key, reads] : of_junction) {
    if (reads < tuning::reads_in_one_sample) continue;
    const auto [donor, acceptor] = sites_of(key);
    junctions[key >> 32U].is_clear_in_a_sample |=
        static_cast<double>(reads) >=
        tuning::share_in_one_sample *
            static_cast<double>(std::max(at_site[donor], at_site[acceptor]));
  }
}

void correct_junctions(Bundle& bundle, bool has_long_reads, Omissions& omissions) {
  const std::vector<Verdict> verdicts =
      JunctionJudge(bundle.chains.junctions, has_long_reads).judge();
  for (JunctionId id = 0; id < verdicts.size(); ++id) {
    if (!is_kept(verdicts, id))
      ++omissions[verdicts[id].empty() ? Omission::dropped_junction : Omission::moved_junction];
  }
  correct_reads(verdicts, bundle);
}

std::vector<Span> find_drowned_introns(const std::vector<Pileup>& strands) {
  std::map<Span, bool> drowns_on_all;
  for (const Pileup& pileup : strands) {
    for (const auto& [intron, reads] : pileup.introns) {
      const Flow depth = std::max(pileup.depth.at(intron.begin - 1), pileup.depth.at(intron.end));
      const Junction& junction = pileup.bundle.chains.at(intron);
      drowns_on_all.try_emplace(intron, true).first->second &=
          is_drowned(reads, depth) && !junction.known && !junction.is_clear_in_a_sample;
    }
  }
  std::vector<Span> drowned;
  for (const auto& [intron, drowns] : drowns_on_all) {
    if (drowns) drowned.push_back(intron);
  }
  return drowned;
}

void drop_junctions(Bundle& bundle, const std::vector<Span>& introns) {
  std::vector<Verdict> verdicts(bundle.chains.junctions.size());
  for (JunctionId id = 0; id < verdicts.size(); ++id) verdicts[id] = {id};
  for (const Span intron : introns) verdicts[bundle.chains.junction_at(intron)].clear();
  correct_reads(verdicts, bundle);
}

}  // namespace mfd
