#pragma once

#include <QWidget>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;

namespace evenseat {

class Session;

/// The processor that a parametric design is for, and how much of it the design may use.
class ParametricControls : public QWidget {
    Q_OBJECT

public:
    explicit ParametricControls(Session& session, QWidget* parent = nullptr);

private:
    void showSettings();

    Session& session_;
    QComboBox* dsp_;
    QDoubleSpinBox* bands_;
    QDoubleSpinBox* delayMs_;
    QDoubleSpinBox* trimDb_;
    QCheckBox* mayInvert_;
};

} // namespace evenseat
