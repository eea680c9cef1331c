// Edits to a project's list of tunes. None of them outdates any filters.
#pragma once

#include "app/project/project.h"

#include <QString>

namespace evenseat {

inline constexpr int maxTunes = 4; ///< one for each preset of a board
inline constexpr int maxTuneNameLength = 32;

/// False while the project has only the tune that it began with, under its first name.
bool hasNamedTunes(const Project& project);

QString tuneName(const TuneLabel& tune);

/// The id of the tune of this name, in any case.
std::optional<int> findTune(const Project& project, const QString& name);

/// Makes the tune with this id the current one.
void selectTune(Project& project, int id);
Project withTune(Project project, int id);

// These throw an Error, and change nothing, if the result would break a rule of requireValid().

/// Adds a copy of the current tune and makes it current. Tunes without a preset get a free one.
void addTune(Project& project, const QString& name);
void renameTune(Project& project, const QString& name);
/// Removes the current tune. The one before it, or else the next, becomes current.
void removeTune(Project& project);
/// A tune that has this preset gets the other's in exchange.
void setTunePreset(Project& project, int id, std::optional<int> preset);

/// Throws an Error unless there are 1 to maxTunes, their names are short, printable and distinct,
/// and each of several has a preset of its own.
void requireValid(const std::vector<Tune>& tunes);

} // namespace evenseat
