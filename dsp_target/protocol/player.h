#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/records.h"

namespace evenseat::dsp {

/// Keeps what an engine plays in step with what is stored: a change is stored first, so that a
/// restart always brings back what was last heard. Nothing changes unless the outcome is Done,
/// except where play() says so.
class Player {
public:
    /// Takes up the stored state. The engine must be prepared, with its audio not yet running.
    /// `bank` is the idle bank, of bankSize(), which holds a design on its way to the engine.
    Player(Engine& engine, Storage& storage, std::span<float> bank) noexcept;

    /// All but the meters.
    BoardStatus status() const noexcept;

    Outcome setMode(BoardMode mode) noexcept;

    /// Silences the engine for a while, whatever the mode, without storing anything.
    void setHushed(bool hushed) noexcept;
    /// Whether the engine holds the active preset's filters.
    bool hasDesign() const noexcept;
    /// See readDesignBytes().
    bool readDesign(std::size_t offset, std::span<std::uint8_t> bytes) noexcept;

    // For these two the engine must not be swapping.

    /// Overwrites the idle bank.
    Outcome select(int preset) noexcept;
    /// Stores and plays the checked design in the idle bank. If it is stored in the active preset
    /// it plays, even if the end of a bypass then cannot be stored.
    Outcome play(int preset, const DesignHeader& header) noexcept;

    FilterSet inBank(const DesignHeader& header) const noexcept;

private:
    RecordState fetch(int preset, DesignHeader& header) noexcept;
    void summarize(int preset, const DesignHeader& header) noexcept;
    Outcome load(const DesignHeader& header) noexcept;
    bool keep(const BoardSettings& settings) noexcept;
    BoardMode heardMode() const noexcept;
    void applyMode() noexcept;

    Engine& engine_;
    Storage& storage_;
    std::span<float> bank_;
    BoardSettings settings_;
    std::array<PresetSummary, presetCount> presets_{};
    bool hushed_ = false;
    bool settingsDamaged_ = false;
    BoardFault designFault_ = BoardFault::None;
};

} // namespace evenseat::dsp
