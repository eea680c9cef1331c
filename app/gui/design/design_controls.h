#pragma once

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
class QPushButton;

namespace evenseat {

class Session;

/// How the filters are designed: the method, its limits, and the way to the finer settings.
class DesignControls : public QWidget {
    Q_OBJECT

public:
    explicit DesignControls(Session& session, QWidget* parent = nullptr);

private:
    void showSettings();

    Session& session_;
    QFormLayout* form_;
    QComboBox* method_;
    QLabel* summary_;
    QDoubleSpinBox* boostDb_;
    QDoubleSpinBox* latencyMs_;
    QWidget* parametric_;
    QPushButton* defaults_;
};

} // namespace evenseat
