#pragma once

#include "dsp_target/protocol/messages.h"

#include <QCoreApplication>

#include <optional>

namespace evenseat {

class BoardControl;
class MeasureControl;
class Session;
struct AnalyzerSetup;
struct ExportFormat;
struct VerifySetup;
struct Workspace;

/// Whether something can be done now, and if not, a short sentence that says why.
class Readiness {
    Q_DECLARE_TR_FUNCTIONS(Readiness)

public:
    Readiness() = default;
    explicit Readiness(QString whyNot) : whyNot_(std::move(whyNot)) {}

    explicit operator bool() const { return whyNot_.isEmpty(); }
    const QString& whyNot() const { return whyNot_; }

    /// Whether these parts of the setup are complete.
    static Readiness ofDevices(const MeasureControl& measuring);
    static Readiness ofSpeakers(const MeasureControl& measuring);
    /// Whether each real output, or this one alone, has a role or a safe band to protect it.
    static Readiness ofProtection(const MeasureControl& measuring, std::optional<int> output = {});
    /// To set the level, or to identify one output.
    static Readiness toPlay(const Workspace& workspace, std::optional<int> output = {});
    /// To make a take with a device, or to save its test signal.
    static Readiness toMeasure(const Workspace& workspace);
    /// To make a take of a recording, which plays nothing.
    static Readiness toLoadRecording(const Workspace& workspace);
    static Readiness toUseMeasurement(const Session& session);
    static Readiness toUseFilters(const Session& session);
    static Readiness toExport(const Session& session, const ExportFormat& format);
    static Readiness toChangeBoard(const BoardControl& board);
    static Readiness toAskBoard(const Workspace& workspace);
    static Readiness toPush(const Workspace& workspace);
    static Readiness toSetMode(const Workspace& workspace, dsp::BoardMode mode);
    static Readiness toVerify(const Workspace& workspace, const VerifySetup& setup);
    static Readiness toAnalyze(const Workspace& workspace, const AnalyzerSetup& setup);
    static Readiness toSaveNoise(const Workspace& workspace, const VerifySetup& setup);

private:
    static Readiness toUseSetup(const Workspace& workspace);
    /// For step 5: the filters are there, and nothing else uses the sound cards.
    static Readiness toCheckSound(const Workspace& workspace);
    /// As ofProtection(), for the project's speakers behind the filters.
    static Readiness ofProtectionBehindFilters(const Workspace& workspace,
                                               const VerifySetup& setup);

    QString whyNot_;
};

} // namespace evenseat
