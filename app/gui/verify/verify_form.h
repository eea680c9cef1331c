#pragma once

#include "app/actions/verify.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QSpinBox;

namespace evenseat {

class ToneLabel;
struct Workspace;

/// The choices for a verification, which start as those of the measurement. The analyzer shares
/// those of the route.
class VerifyForm : public QWidget {
    Q_OBJECT

public:
    explicit VerifyForm(Workspace& workspace);

    /// The session must have a measurement.
    VerifySetup setup() const;
    bool isSimulated() const;

    /// Whether the level and the microphones' positions are shown as well as the route.
    void setTakeShown(bool shown);
    /// The session must have filters.
    void sayWhatWillPlay(ToneLabel& hint) const;

signals:
    void changed();

private:
    void followProject();
    void listDevices();

    Workspace& workspace_;
    std::optional<VerifySetup> base_;
    QFormLayout* form_;
    QComboBox* output_;
    QComboBox* input_;
    QComboBox* fed_;
    QComboBox* take_;
    QSpinBox* level_;
    QCheckBox* throughProcessor_;
};

} // namespace evenseat
