#pragma once

#include "app/project/project.h"
#include "core/base/progress.h"
#include "dsp_target/link/board_check.h"

#include <QString>

#include <optional>

namespace evenseat {

/// What a board reports once it has stored the filters.
struct PushReceipt {
    QString boardName;
    int rateHz = 0;
    int outputs = 0; ///< that the filters feed
    double latencyMs = 0;
    dsp::BoardStatus status; ///< a board that was told to mute is still muted
};

/// What a board calls the current tune of the project at `path`, which is empty if never saved.
QString presetName(const Project& project, const QString& path);

/// What to tell the user before a push if some takes are still to be made; otherwise empty.
QString unfinishedMeasurementWarning(const Project& project);

/// Names the tweeters and midranges that the project's filters leave to a crossover elsewhere, by
/// their safe bands. Empty if there are none.
QString unprotectedSpeakersWarning(const Project& project);

/// Connects to the board at `port`, fits the filters to it and uploads them under `name`. Blocks
/// until the board has them, on any thread. Throws an Error or Cancelled if it does not. Presets
/// count from 0; by default the active one is replaced. For `removal`, see BoardLink.
PushReceipt pushFilters(const Filters& filters, const QString& port, const Progress& progress = {},
                        const QString& name = {}, std::optional<int> preset = {},
                        dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);

/// Filters for one preset of a board. Presets count from 0.
struct PresetFilters {
    int preset = 0;
    QString name;
    Filters filters;
};

/// Every tune, with the current one last. Throws an Error if one has no filters or no preset.
std::vector<PresetFilters> presetsOf(const Project& project, const QString& path);

/// Names those that sound without a crossover where the board is playing one, or another of them
/// has one; empty if none does. Throws an Error unless all of them fit the board.
QString lostCrossoversWarning(const std::vector<PresetFilters>& presets,
                              const dsp::BoardInfo& board, const dsp::BoardStatus& status);

/// Checks them all, stores each in its preset, and leaves the last one playing. A board plays what
/// it stores, so the others are heard briefly, unless it has them already. An Error part of the way
/// says what the board then holds. Otherwise as pushFilters().
PushReceipt pushPresets(const std::vector<PresetFilters>& presets, const QString& port,
                        const Progress& progress = {},
                        dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);

/// Compares the engine of the board at `port` with this computer's, without a microphone or a
/// sound: see checkEngine(). Blocks, on any thread. Throws an Error or Cancelled.
BoardCheck checkBoard(const QString& port, const Progress& progress = {});

} // namespace evenseat
