#include "dsp_target/protocol/player.h"

namespace evenseat::dsp {

Player::Player(Engine& engine, Storage& storage, std::span<float> bank,
               std::span<Biquad> biquadBank) noexcept
    : engine_(engine), storage_(storage), bank_(bank), biquadBank_(biquadBank) {
    settingsDamaged_ = readSettings(storage_, settings_) == RecordState::Damaged;
    for (int preset = 0; preset < presetCount; ++preset) {
        DesignHeader header;
        const RecordState state = readIntoBank(preset, header);
        if (preset != settings_.activePreset)
            continue;
        if (state == RecordState::Intact)
            load(header);
        else if (state == RecordState::Damaged)
            designFault_ = BoardFault::DamagedState;
        else if (state == RecordState::TooLarge)
            designFault_ = BoardFault::UnplayableDesign;
    }
    applyMode();
    engine_.reset();
}

BoardStatus Player::status() const noexcept {
    return {effectiveMode(),
            settingsDamaged_ ? BoardFault::DamagedState : designFault_,
            settings_.activePreset,
            presets_,
            {},
            trial_};
}

Outcome Player::setMode(BoardMode mode) noexcept {
    if (mode != BoardMode::Muted && presets_[settings_.activePreset].empty())
        return Outcome::EmptyPreset;
    const bool saved = storeSettings({mode, settings_.activePreset});
    if (mode == BoardMode::Muted)
        settings_.mode = mode; // muting must work even if storage fails
    applyMode();
    return saved ? Outcome::Done : Outcome::StorageFailed;
}

void Player::setTestMuted(bool muted) noexcept {
    testMuted_ = muted;
    applyMode();
}

bool Player::hasDesign() const noexcept {
    return designFault_ == BoardFault::None && !presets_[settings_.activePreset].empty();
}

bool Player::readDesign(std::size_t offset, std::span<std::uint8_t> bytes) noexcept {
    return readDesignBytes(storage_, settings_.activePreset, offset, bytes);
}

Outcome Player::select(int preset, CrossoverRemoval removal) noexcept {
    DesignHeader header;
    switch (readIntoBank(preset, header)) {
    case RecordState::Absent:
        return Outcome::EmptyPreset;
    case RecordState::Damaged:
        return Outcome::DamagedPreset;
    case RecordState::TooLarge:
        return Outcome::DoesNotFit;
    case RecordState::Intact:
        break;
    }
    if (!mayReplace(presets_[preset].protection, removal))
        return Outcome::RemovesCrossovers;
    return storeSettings({settings_.mode, preset}) ? load(header) : Outcome::StorageFailed;
}

Outcome Player::play(int preset, const DesignHeader& header, CrossoverRemoval removal) noexcept {
    if (!mayReplace(Protection::of(inBank(header)), removal))
        return Outcome::RemovesCrossovers;
    if (!writePreset(storage_, preset, header.name, inBank(header)))
        return Outcome::StorageFailed;
    presets_[preset] = summaryOf(header);
    const bool muted = settings_.mode == BoardMode::Muted;
    const bool saved = storeSettings({muted ? BoardMode::Muted : BoardMode::Enabled, preset});
    const Outcome loaded = preset == settings_.activePreset ? load(header) : Outcome::Done;
    return saved ? loaded : Outcome::StorageFailed;
}

Outcome Player::tryOut(int preset, const DesignHeader& header) noexcept {
    if (!hasDesign())
        return Outcome::EmptyPreset;
    if (preset != settings_.activePreset)
        return Outcome::OutOfOrder;
    if (!mayReplace(Protection::of(inBank(header)), CrossoverRemoval::Refused))
        return Outcome::RemovesCrossovers;
    const Outcome outcome = load(header);
    if (outcome == Outcome::Done)
        trial_ = summaryOf(header);
    return outcome;
}

void Player::endTrial() noexcept {
    trial_ = {};
    if (DesignHeader header; readIntoBank(settings_.activePreset, header) == RecordState::Intact)
        load(header);
    else
        designFault_ = BoardFault::DamagedState;
    applyMode();
}

FilterSet Player::inBank(const DesignHeader& header) const noexcept {
    return {header.layout, bank_.first(header.layout.tapCount()), header.channels.used(),
            biquadBank_.first(header.channels.biquadCount())};
}

RecordState Player::readIntoBank(int preset, DesignHeader& header) noexcept {
    const RecordState state = readPreset(storage_, preset, header, bank_, biquadBank_);
    if (state != RecordState::Intact)
        return state;
    // Even a design for another sample rate tells which speakers need a crossover.
    presets_[preset].protection = Protection::of(inBank(header));
    if (checkFilters(inBank(header), engine_.capacity()) != LoadResult::Ok)
        return RecordState::TooLarge;
    presets_[preset] = summaryOf(header);
    return state;
}

bool Player::mayReplace(const Protection& next, CrossoverRemoval removal) const noexcept {
    return removal == CrossoverRemoval::Allowed ||
           (presets_[settings_.activePreset].protection.lostWith(next) == 0 &&
            trial_.protection.lostWith(next) == 0);
}

PresetSummary Player::summaryOf(const DesignHeader& header) const noexcept {
    const FilterSet filters = inBank(header);
    return {.name = header.name,
            .digest = digestOf(filters),
            .outputs = header.layout.outputs,
            .latencyFrames = header.layout.latencyFrames(),
            .hasChannels = !filters.channels.empty(),
            .protection = Protection::of(filters)};
}

Outcome Player::load(const DesignHeader& header) noexcept {
    // Filters that are on trial play on undisturbed when they are stored.
    const bool isPlaying = isOnTrial() && trial_.digest == digestOf(inBank(header));
    trial_ = {};
    const bool loaded = isPlaying || engine_.load(inBank(header)) == LoadResult::Ok;
    designFault_ = loaded ? BoardFault::None : BoardFault::UnplayableDesign;
    applyMode();
    return loaded ? Outcome::Done : Outcome::DoesNotFit;
}

bool Player::storeSettings(const BoardSettings& settings) noexcept {
    // Unchanged settings are not written again, which spares flash memory.
    BoardSettings stored;
    const bool same = readSettings(storage_, stored) != RecordState::Damaged && stored == settings;
    if (!same && !writeSettings(storage_, settings))
        return false;
    settings_ = settings;
    settingsDamaged_ = false;
    return true;
}

BoardMode Player::effectiveMode() const noexcept {
    return !settingsDamaged_ && hasDesign() ? settings_.mode : BoardMode::Muted;
}

void Player::applyMode() noexcept {
    const BoardMode mode = effectiveMode();
    engine_.setMuted(testMuted_ || mode == BoardMode::Muted);
    if (mode != BoardMode::Muted)
        engine_.setBypassed(mode == BoardMode::Bypassed);
}

} // namespace evenseat::dsp
