#include "app/project/verifications.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QIODevice>

#include <set>

namespace evenseat {
namespace {

/// Stored digests depend on the order and form of what is added, so neither may change.
class FilterDigest {
public:
    template <typename... Numbers>
    void add(Numbers... numbers) {
        // Adding zero turns -0 into 0, as JSON may.
        (stream_ << ... << (double(numbers) + 0.0));
    }
    void addTaps(const Samples& taps) {
        add(taps.size());
        for (const float tap : taps)
            add(tap);
    }
    void addEq(const std::vector<EqFilter>& eq) {
        add(eq.size());
        for (const EqFilter& filter : eq)
            add(filter.hz, filter.gainDb, filter.q, int(filter.type));
    }
    void addChannel(const Channel& channel) {
        add(channel.gainDb, channel.delayMs, channel.inverted);
        addEq(channel.eq);
        for (const std::optional<Crossover>& crossover : {channel.highPass, channel.lowPass}) {
            add(crossover.has_value());
            if (crossover)
                add(crossover->hz, int(crossover->type), crossover->order);
        }
    }
    std::string hex() const {
        return QCryptographicHash::hash(bytes_, QCryptographicHash::Sha256).toHex().toStdString();
    }

private:
    QByteArray bytes_;
    QDataStream stream_{&bytes_, QIODevice::WriteOnly};
};

bool repeats(const StoredVerification& newer, const StoredVerification& older) {
    return newer.filtersDigest == older.filtersDigest && newer.fedInputs == older.fedInputs &&
           newer.simulated == older.simulated && newer.playedOnComputer == older.playedOnComputer &&
           std::ranges::includes(newer.positions(), older.positions());
}

std::set<std::string> digestsOfTunes(const Project& project) {
    std::set<std::string> digests;
    for (const Tune& tune : project.tunes())
        if (tune.filters)
            digests.insert(digestOf(*tune.filters));
    return digests;
}

} // namespace

std::vector<int> StoredVerification::positions() const {
    std::vector<int> numbers;
    for (const Comparison& each : verification.positions)
        numbers.push_back(each.position);
    std::ranges::sort(numbers);
    return numbers;
}

std::string digestOf(const Filters& filters) {
    FilterDigest digest;
    digest.add(filters.outputs(), filters.inputs(), filters.drivers.size(), filters.delayS,
               filters.gain, filters.driverDelayS, filters.channelRateHz,
               filters.roundsCoefficients);
    for (const std::vector<FilterPath>& paths : filters.paths)
        for (const FilterPath& path : paths) {
            digest.add(path.direct);
            digest.addTaps(path.bass);
        }
    for (const Samples& taps : filters.drivers)
        digest.addTaps(taps);
    for (const Channel& channel : filters.channels)
        digest.addChannel(channel);
    digest.addEq(filters.inputEq);
    return digest.hex();
}

void addVerification(Project& project, const std::shared_ptr<const StoredVerification>& added) {
    auto& all = project.verifications;
    std::erase_if(all, [&](const auto& older) { return repeats(*added, *older); });
    if (std::ssize(all) >= maxVerifications) {
        const std::set<std::string> inUse = digestsOfTunes(project);
        const auto stale = std::ranges::find_if(
            all, [&](const auto& older) { return !inUse.contains(older->filtersDigest); });
        all.erase(stale == all.end() ? all.begin() : stale);
    }
    all.push_back(added);
}

bool isStale(const StoredVerification& stored, const Project& project) {
    return !project.filters || stored.filtersDigest != digestOf(*project.filters);
}

StoredVerifications verificationsOf(const Project& project) {
    StoredVerifications own = project.verifications;
    if (own.empty() || project.otherTunes.empty())
        return own;
    std::set<std::string> ofOthers = digestsOfTunes(project);
    if (project.filters)
        ofOthers.erase(digestOf(*project.filters));
    std::erase_if(own,
                  [&](const auto& stored) { return ofOthers.contains(stored->filtersDigest); });
    return own;
}

std::shared_ptr<const StoredVerification> latestVerification(const Project& project) {
    const StoredVerifications all = verificationsOf(project);
    if (all.empty())
        return nullptr;
    const std::string digest = project.filters ? digestOf(*project.filters) : std::string();
    const auto current = std::find_if(all.rbegin(), all.rend(), [&](const auto& stored) {
        return stored->filtersDigest == digest;
    });
    if (current != all.rend())
        return *current;
    return project.otherTunes.empty() ? all.back() : nullptr;
}

std::shared_ptr<const StoredVerification> decisiveVerification(const Project& project) {
    auto latest = latestVerification(project);
    if (!latest || isStale(*latest, project))
        return nullptr;
    std::set<std::pair<int, int>> passedSince;
    const auto& all = project.verifications;
    for (auto newest = all.rbegin(); newest != all.rend(); ++newest) {
        const StoredVerification& stored = **newest;
        if (stored.filtersDigest != latest->filtersDigest)
            continue;
        // Choosing an input that no cable reaches is a slip, which could never be made to pass.
        if (*newest != latest &&
            std::ranges::count(stored.verification.causes, "other_inputs", &LikelyCause::name) > 0)
            continue;
        for (const int position : stored.positions())
            for (const int input : stored.fedInputs) {
                if (stored.verification.agrees)
                    passedSince.emplace(position, input);
                else if (!passedSince.contains({position, input}))
                    return *newest;
            }
    }
    return latest;
}

} // namespace evenseat
