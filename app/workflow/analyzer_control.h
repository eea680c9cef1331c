#pragma once

#include <QObject>

namespace evenseat {

struct Workspace;

/// The spectrum analyzer.
class AnalyzerControl : public QObject {
    Q_OBJECT

public:
    explicit AnalyzerControl(Workspace& workspace) : workspace_(workspace) {}

signals:
    void changed();

private:
    Workspace& workspace_;
};

} // namespace evenseat
