#pragma once

#include "dsp_target/protocol/messages.h"

#include <QCoreApplication>

namespace evenseat {

class BoardControl;
class Session;
struct DeviceInfo;
struct ExportFormat;
struct MeasureSettings;
struct Workspace;

/// Whether something can be done now, and if not, a short sentence that says why.
class Readiness {
    Q_DECLARE_TR_FUNCTIONS(Readiness)

public:
    Readiness() = default;
    explicit Readiness(QString whyNot) : whyNot_(std::move(whyNot)) {}

    explicit operator bool() const { return whyNot_.isEmpty(); }
    const QString& whyNot() const { return whyNot_; }

    static Readiness toMeasure(const Workspace& workspace, const DeviceInfo& device,
                               const MeasureSettings& settings);
    static Readiness toUseMeasurement(const Session& session);
    static Readiness toUseFilters(const Session& session);
    static Readiness toExport(const Session& session, const ExportFormat& format);
    static Readiness toChangeBoard(const BoardControl& board);
    static Readiness toPush(const Workspace& workspace);
    static Readiness toSetMode(const Workspace& workspace, dsp::BoardMode mode);

private:
    static Readiness toAskBoard(const Workspace& workspace);

    QString whyNot_;
};

} // namespace evenseat
