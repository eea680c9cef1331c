#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/records.h"

namespace evenseat::dsp {

/// Keeps what an engine plays consistent with what is stored. A change is stored first, so that a
/// restart always restores what was last playing. Nothing changes unless the outcome is Done,
/// except where play() says so. Only a trial plays without being stored.
class Player {
public:
    /// Restores the stored state. The engine must be prepared, with its audio not yet running.
    /// The idle bank holds a design before the engine loads it: bankSize() taps in `bank`, and
    /// biquadBankSize() biquads in `biquadBank`.
    Player(Engine& engine, Storage& storage, std::span<float> bank,
           std::span<Biquad> biquadBank) noexcept;

    /// The board's status, without the meters.
    BoardStatus status() const noexcept;

    Outcome setMode(BoardMode mode) noexcept;

    /// Mutes the engine during a test, whatever the mode, without storing anything.
    void setTestMuted(bool muted) noexcept;
    /// Whether the engine holds the active preset's filters.
    bool hasDesign() const noexcept;
    /// See readDesignBytes().
    bool readDesign(std::size_t offset, std::span<std::uint8_t> bytes) noexcept;

    bool isOnTrial() const noexcept { return !trial_.empty(); }

    // For these four the engine must not be swapping.

    /// Plays a stored preset. This overwrites the idle bank.
    Outcome select(int preset, CrossoverRemoval removal) noexcept;
    /// Stores and plays the checked design in the idle bank. Once stored in the active preset it
    /// plays, even if the change of mode from bypassed to enabled then cannot be stored.
    Outcome play(int preset, const DesignHeader& header, CrossoverRemoval removal) noexcept;
    /// Plays the checked design in the idle bank in place of the active preset. The mode stays.
    Outcome tryOut(int preset, const DesignHeader& header) noexcept;
    /// Plays the active preset again. This overwrites the idle bank.
    void endTrial() noexcept;

    /// Refers to `header`.
    FilterSet inBank(const DesignHeader& header) const noexcept;

private:
    RecordState readIntoBank(int preset, DesignHeader& header) noexcept;
    bool mayReplace(const Protection& next, CrossoverRemoval removal) const noexcept;
    PresetSummary summaryOf(const DesignHeader& header) const noexcept;
    Outcome load(const DesignHeader& header) noexcept;
    bool storeSettings(const BoardSettings& settings) noexcept;
    BoardMode effectiveMode() const noexcept;
    void applyMode() noexcept;

    Engine& engine_;
    Storage& storage_;
    std::span<float> bank_;
    std::span<Biquad> biquadBank_;
    BoardSettings settings_;
    std::array<PresetSummary, presetCount> presets_{};
    PresetSummary trial_;
    bool testMuted_ = false;
    bool settingsDamaged_ = false;
    BoardFault designFault_ = BoardFault::None;
};

} // namespace evenseat::dsp
