#pragma once

#include <QCoreApplication>

namespace evenseat {

struct Assessment;
struct Cabin;
struct Project;
struct Workspace;
struct WorseSeat;

/// What the user must know before trusting a design. Plain text, which may hold seats' names.
struct PushConcerns {
    Q_DECLARE_TR_FUNCTIONS(PushConcerns)

public:
    /// Names the seats that are less even than with no filters. Empty if there are none.
    static QString ofSeats(const std::vector<WorseSeat>& worseSeats, const Cabin& cabin);

    /// The same, and the assessment's other warnings.
    static QString ofDesign(const Assessment& assessment, const Cabin& cabin);

    /// The same for a project's current tune, with the speakers that it leaves unprotected.
    static QString ofTune(const Project& project, const Assessment& assessment);

    /// Every warning about the current filters. Empty if there is none, or no filters.
    static QString of(const Workspace& workspace);
};

} // namespace evenseat
