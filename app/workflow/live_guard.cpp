#include "app/workflow/live_guard.h"

#include "app/actions/push.h"
#include "core/base/error.h"
#include "core/design/car/whole_car.h"
#include "core/design/settings_table.h"
#include "core/playback/channel_playback.h"
#include "core/playback/filter_response.h"
#include "core/playback/stage_response.h"
#include "core/signal/biquad_response.h"

namespace evenseat {
namespace {

DspProfile profileOf(const LiveEdit& edit) {
    return edit.design.processor.empty() ? boardProfile() : chosenDsp(edit.designedFor.parametric);
}

void requireCrossoverAllowed(const Crossover& crossover, const std::string& name, Band safe,
                             const DspProfile& profile) {
    const std::string start = name + " has a crossover at " + numberText(crossover.hz) + " Hz, ";
    if (!safe.contains(crossover.hz))
        throw Error(start + "outside its safe band of " + numberText(safe.lowHz) + " to " +
                        numberText(safe.highHz) + " Hz.",
                    "Move the crossover, or undo.");
    if (!profile.offers(crossover) || !profile.crossoverHz.takes(crossover.hz))
        throw Error(start + "which the processor lacks.", "Choose another slope or frequency.");
}

/// Of the high-pass and the EQ together.
double passedDb(const Channel& channel, double hz) {
    const Channel shape{.eq = channel.eq, .highPass = channel.highPass};
    return gainToDb(std::abs(filterResponseAt(biquadsOf(shape, designRateHz), designRateHz, hz)));
}

Filters outputAlone(const Filters& filters, int output) {
    Filters alone{.delayS = filters.delayS,
                  .paths = {filters.paths[output]},
                  .channels = {filters.playedChannel(output + 1)},
                  .channelRateHz = filters.channelRateHz};
    if (!filters.drivers.empty())
        alone.drivers = {filters.drivers[output]};
    return alone;
}

} // namespace

Channel channelWithLocks(const Filters& design, const DesignSettings& designedFor,
                         const DesignSettings& settings, int speaker) {
    const bool isDesigned = speaker > 0 && speaker <= std::ssize(design.channels);
    const FixedChannel fixed = settings.settingsOf(speaker).fixed;
    Channel designed = isDesigned ? design.enteredChannel(speaker) : Channel();
    if (isDesigned && fixed == designedFor.settingsOf(speaker).fixed)
        return designed;
    return {.gainDb = fixed.gainDb.value_or(designed.gainDb),
            .delayMs = fixed.delayMs.value_or(designed.delayMs),
            .inverted = fixed.inverted.value_or(designed.inverted),
            .eq = fixed.eq.value_or(designed.eq),
            .highPass = fixed.highPass ? fixed.highPass : designed.highPass,
            .lowPass = fixed.lowPass ? fixed.lowPass : designed.lowPass};
}

Filters LiveGuard::approve(const LiveEdit& edit) {
    validate(edit.settings);
    Project edited = pushed_;
    Filters& filters = edited.filters.emplace(edit.design);
    if (edit.designedFor.range == DesignRange::Full)
        applyChannels(filters, edit);
    validate(filters);
    keepFromClipping(filters, edit);
    if (const QString warning = unprotectedSpeakersWarning(edited);
        !warning.isEmpty() && warning != unprotectedSpeakersWarning(pushed_))
        throw Error(warning.toStdString(), "Then push to confirm it.");
    return filters;
}

void LiveGuard::applyChannels(Filters& filters, const LiveEdit& edit) const {
    const Cabin& cabin = pushed_.requireMeasurement().cabin;
    const DspProfile profile = profileOf(edit);
    for (const Speaker& speaker : cabin.speakers) {
        const int number = speaker.number;
        if (number > filters.outputs())
            continue;
        const Channel designed = edit.design.enteredChannel(number);
        const Channel channel =
            edit.dragged.contains(number)
                ? edit.dragged.at(number)
                : channelWithLocks(edit.design, edit.designedFor, edit.settings, number);
        for (const auto pass : {&Channel::highPass, &Channel::lowPass})
            if (const std::optional<Crossover>& crossover = channel.*pass;
                crossover && crossover != designed.*pass)
                requireCrossoverAllowed(*crossover, cabin.speakerLabel(number), speaker.safeBand,
                                        profile);
        // What the design chose by itself protects the speaker.
        const FixedChannel fixed = edit.settings.settingsOf(number).fixed;
        const FixedChannel fixedBefore = edit.designedFor.settingsOf(number).fixed;
        if (fixed.highPass || fixed.eq || fixedBefore.highPass || fixedBefore.eq ||
            edit.dragged.contains(number))
            requireProtection(channel, speaker);
        if (channel == designed)
            continue;
        filters.channels[number - 1] = channel;
        filters.channels[number - 1].gainDb -= gainToDb(filters.gain);
    }
}

/// The design only warns of these, and assumes that a locked high-pass is a safe one.
void LiveGuard::requireProtection(const Channel& channel, const Speaker& speaker) const {
    constexpr double crossoverLimitDb = -24;
    constexpr double withEqLimitDb = -21;
    const std::string name = pushed_.requireMeasurement().cabin.speakerLabel(speaker.number);
    const Filters& filters = pushed_.requireFilters();
    const Channel pushed =
        speaker.number <= filters.outputs() ? filters.channels[speaker.number - 1] : Channel();
    const bool hasSafeBand = speaker.safeBand.lowHz > fullRange.lowHz;
    if (!hasSafeBand && !pushed.highPass)
        return;
    const double edgeHz = hasSafeBand ? speaker.safeBand.lowHz : pushed.highPass->hz;
    if (!hasSafeBand && channel.highPass && channel.highPass->hz < edgeHz)
        throw Error(name + " has no safe band, so Live does not lower its high-pass.",
                    "Give it one under Speakers, or push to confirm this.");
    const auto passesMore = [&](const Channel& now, const Channel& before, double limitDb) {
        return passedDb(now, edgeHz / 2) > std::max(limitDb, passedDb(before, edgeHz / 2) + 0.1);
    };
    if (passesMore({.highPass = channel.highPass}, {.highPass = pushed.highPass},
                   crossoverLimitDb) ||
        passesMore(channel, pushed, withEqLimitDb))
        throw Error(name + " would get too much below " + numberText(edgeHz) +
                        " Hz, which may damage it.",
                    "Raise or steepen its high-pass, boost less down there, or push to confirm "
                    "this.");
}

void LiveGuard::keepFromClipping(Filters& filters, const LiveEdit& edit) {
    if (!pushedGainDb_)
        pushedGainDb_ = highestGainDb(pushed_.requireFilters());
    const double allowedDb = std::max(*pushedGainDb_, 0.0);
    const double gainDb = highestGainDb(filters);
    if (gainDb <= allowedDb + profileOf(edit).gainDb.step)
        return;
    const bool hasLockedGain =
        std::ranges::any_of(edit.settings.speakerSettings,
                            [](const auto& own) { return bool(own.second.fixed.gainDb); });
    if (hasLockedGain || filters == edit.design)
        throw Error("An output would be raised by " + numberText(gainDb) +
                        " dB, so loud music would clip.",
                    "Lower the locked gains by as much, or push to confirm this.");
    filters.gain *= dbToGain(allowedDb - gainDb);
}

double LiveGuard::highestGainDb(const Filters& filters) {
    gains_.resize(filters.outputs());
    double highest = 0;
    for (int output = 0; output < filters.outputs(); ++output) {
        OutputGain& known = gains_[output];
        if (Filters alone = outputAlone(filters, output); alone != known.alone) {
            known.highest = FilterResponse(alone).highestGain(1);
            known.alone = std::move(alone);
        }
        highest = std::max(highest, known.highest);
    }
    return gainToDb(highest * filters.gain);
}

} // namespace evenseat
