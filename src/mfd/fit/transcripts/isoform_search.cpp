#include "mfd/fit/transcripts/isoform_search.hpp"

#include <cassert>
#include <cmath>

#include "mfd/fit/transcripts/proposals.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

Isoforms without(Isoforms isoforms, std::size_t member) {
  isoforms.members.erase(isoforms.members.begin() + static_cast<std::ptrdiff_t>(member));
  return isoforms;
}

std::size_t key_of_move(const NodeList& nodes, const Transcript& donor) {
  return boost::hash_value(std::tie(nodes, donor.nodes));
}

}  // namespace

const Transcript* IsoformSearch::transcript_of(const NodeList& nodes) {
  const auto [entry, is_new] = store_.try_emplace(nodes);
  if (is_new) {
    entry->second.nodes = nodes;
    model_.describe(entry->second);
  }
  return &entry->second;
}

std::size_t IsoformSearch::member_with(const NodeList& nodes) const {
  const auto found = std::ranges::find_if(
      best_.members, [&](const Isoform& member) { return member.transcript->nodes == nodes; });
  return found == best_.members.end() ? none : found - best_.members.begin();
}

void IsoformSearch::fit_levels(Isoforms& isoforms, int rounds) {
  std::size_t terms = isoforms.class_count();
  for (const Isoform& member : isoforms.members) terms += member.transcript->chances.size();
  budget_.spend(rounds * terms);
  isoforms.fit_levels(rounds);
}

bool IsoformSearch::offer(Isoforms isoforms) {
  if (isoforms.cost() > best_.cost() - 0.02 * severity_ ||
      isoforms.members.size() - 1 > most_transcripts_)
    return false;
  assert(isoforms.members.front().transcript->nodes.empty());  // the precursor stays first
  best_ = std::move(isoforms);
  return true;
}

void IsoformSearch::rank_moves(std::size_t classes, bool with_variants) {
  Transcript proposed;
  const Propose propose = [&](const NodeList& nodes, std::size_t donor) {
    const Transcript* const giver = best_.members[donor].transcript;
    const std::size_t key = key_of_move(nodes, *giver);
    if (is_out_of_time() || member_with(nodes) != none || failed_.contains(key) ||
        !seen_.insert(key).second)
      return;
    budget_.spend(nodes.size() + best_.class_count());
    if (nodes != proposed.nodes) {
      proposed.nodes = nodes;
      model_.describe(proposed);
    }
    const Isoforms::Prospect prospect = best_.prospect(proposed, donor);
    if (prospect.saving > -tuning::hopeless * severity_) moves_.push_back({prospect, nodes, giver});
  };
  propose_for_reads(model_, best_, classes, propose);
  for (std::size_t at = 0; with_variants && at < known_.size(); ++at) {
    for (std::size_t donor = 0; donor < best_.members.size(); ++donor) {
      if (donor == 0 || best_.members[donor].transcript->extent.overlaps(known_[at]->extent))
        propose(known_[at]->nodes, donor);
    }
  }
  for (std::size_t member = 1; with_variants && member < best_.members.size(); ++member) {
    propose_variants(model_.gene, best_, member, propose);
    for (std::size_t other = 1; other < member; ++other)
      for_each_crossover(best_.members[member].transcript->nodes,
                         best_.members[other].transcript->nodes,
                         [&](const NodeList& one, const NodeList& two) {
                           for (const std::size_t donor : {member, other}) {
                             propose(one, donor);
                             propose(two, donor);
                           }
                         });
  }
  std::ranges::stable_sort(moves_, std::greater(),
                           [](const Move& move) { return move.prospect.saving; });
}

void IsoformSearch::try_moves(std::size_t tries) {
  bool has_changed = false;
  for (const Move& move : moves_) {
    if (tries == 0 || (is_out_of_time() && best_.members.size() > 1)) return;
    const std::size_t donor = member_with(move.donor->nodes);
    if (donor == none || member_with(move.nodes) != none ||
        failed_.contains(key_of_move(move.nodes, *move.donor)))
      continue;
    Isoforms::Prospect prospect = move.prospect;
    if (has_changed) {
      Transcript proposed{move.nodes};
      model_.describe(proposed);
      budget_.spend(best_.class_count());
      prospect = best_.prospect(proposed, donor);
      if (prospect.saving < 0) continue;
    }
    --tries;
    const Transcript* const added = transcript_of(move.nodes);
    Isoforms more = best_;
    more.members.push_back(
        {added, prospect.level, donor == 0 ? std::vector<float>() : best_.members[donor].shares});
    if (donor != 0) {
      double& level = more.members[donor].level;
      level = std::max(level - prospect.level, 0.05 * level);
    }
    fit_levels(more, 20);
    if (donor != 0) {
      Isoforms replaced = without(more, donor);
      replaced.members.back().level += more.members[donor].level;
      fit_levels(replaced, 12);
      if (replaced.cost() < more.cost() || more.members.size() - 1 > most_transcripts_)
        more = std::move(replaced);
    }
    drop_needless(more, 1.5);
    if (offer(std::move(more)))
      has_changed = true;
    else
      failed_.insert(key_of_move(move.nodes, *move.donor));
  }
}

void IsoformSearch::try_crossovers() {
  for (std::size_t member = 2; member < best_.members.size(); ++member) {
    for (std::size_t other = 1; other < member && !is_out_of_time(); ++other) {
      const Isoforms before = best_;
      for_each_crossover(
          before.members[member].transcript->nodes, before.members[other].transcript->nodes,
          [&](const NodeList& one, const NodeList& two) {
            Isoforms crossed = before;
            const double level = (before.members[member].level + before.members[other].level) / 2;
            crossed.members[member] = {transcript_of(one), level, before.members[member].shares};
            crossed.members[other] = {transcript_of(two), level, before.members[other].shares};
            fit_levels(crossed, 12);
            offer(std::move(crossed));
          });
    }
  }
}

void IsoformSearch::drop_needless(Isoforms& isoforms, double most_reads) {
  for (std::size_t member = isoforms.members.size(); member-- > 1 && !budget_.expired();) {
    if (isoforms.members[member].reads() > most_reads) continue;
    Isoforms fewer = without(isoforms, member);
    fit_levels(fewer, 15);
    if (fewer.cost() < isoforms.cost()) isoforms = std::move(fewer);
  }
}

// The known transcripts start together, since one that is added alone would take the reads of
// several.
void IsoformSearch::start_from(const std::vector<const NodeList*>& known) {
  Isoforms all = best_;
  for (const NodeList* nodes : known) {
    const Transcript* const transcript = transcript_of(*nodes);
    if (transcript->chances.empty()) continue;
    known_.push_back(transcript);
    if (member_with(*nodes) == none)
      all.members.push_back({transcript, first_level(model_, *transcript)});
  }
  if (known_.empty()) return;
  for (int round = 0; round < 2; ++round) {
    fit_levels(all, 20);
    all.members.erase(
        std::remove_if(all.members.begin() + 1, all.members.end(),
                       [](const Isoform& any) { return any.reads() < tuning::negligible_reads; }),
        all.members.end());
  }
  std::ranges::stable_sort(all.members.begin() + 1, all.members.end(), std::greater(),
                           &Isoform::reads);
  fit_levels(all, 20);
  drop_needless(all, INFINITY);
  if (all.members.size() - 1 <= most_transcripts_) best_ = std::move(all);
}

bool IsoformSearch::run(const std::vector<const NodeList*>& known, std::size_t effort) {
  last_tick_ = budget_.ticks() + effort * tuning::most_ticks;
  start_from(known);
  fit_levels(best_, 3);
  // With samples, fitting the levels further may raise the cost, so only a new low is progress.
  double lowest = best_.cost();
  for (int idle = 0; idle < 2 && !is_out_of_time();) {
    const double before = best_.cost();
    rank_moves(tuning::seed_classes * effort * (idle > 0 ? 4 : 1), seen_.empty());
    try_moves(tuning::moves_tried * effort * (idle > 0 ? 2 : 1));
    if (best_.cost() == before && idle > 0 && !model_.law->constants.spans_molecule)
      try_crossovers();
    if (best_.cost() < before) {
      fit_levels(best_, 30);
      drop_needless(best_, INFINITY);
      moves_.clear();
      seen_.clear();
    }
    idle = best_.cost() > lowest - 0.2 * severity_ ? idle + 1 : 0;
    lowest = std::min(lowest, best_.cost());
  }
  best_.refine_shares(10);
  return !is_out_of_time();
}

}  // namespace mfd
