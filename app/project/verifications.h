#pragma once

#include "app/project/project.h"
#include "core/verify/verification.h"

#include <QDateTime>

namespace evenseat {

/// A verification as a project keeps it. It belongs to whichever filters have its digest.
struct StoredVerification {
    std::string filtersDigest;
    QDateTime time;
    bool simulated = false;        ///< the sound, or the prediction, came from a simulated cabin
    bool playedOnComputer = false; ///< so it says nothing about a board or a processor
    std::vector<int> fedInputs = {};
    Verification verification = {}; ///< a file keeps the curves of its seats, not of its positions

    std::vector<int> positions() const;
};

inline constexpr int maxVerifications = 32;

/// SHA-256 of all that affects the sound, in hexadecimal. Saving and opening do not change it.
std::string digestOf(const Filters& filters);

/// Replaces those that it repeats: the same filters, played in the same way, at no other position.
/// Beyond the limit, the oldest is dropped, a stale one if there is any.
void addVerification(Project& project, const std::shared_ptr<const StoredVerification>& added);

/// Whether it checked other filters than the project has now.
bool isStale(const StoredVerification& stored, const Project& project);

/// All but those of the other tunes' filters, oldest first. A stale one belongs to no tune any
/// more.
StoredVerifications verificationsOf(const Project& project);

/// Of those, the newest that is not stale. Failing that, the newest if there is only one tune,
/// since with several it may have been another's. Otherwise null.
std::shared_ptr<const StoredVerification> latestVerification(const Project& project);

/// The one that says whether the current filters are verified; null if none checked them. A failure
/// stands until each of its positions has passed with each of its inputs.
std::shared_ptr<const StoredVerification> decisiveVerification(const Project& project);

} // namespace evenseat
