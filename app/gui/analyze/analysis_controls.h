#pragma once

#include <QWidget>

class QCheckBox;
class QDoubleSpinBox;

namespace evenseat {

class Session;
class SubsetButton;

/// What is analyzed: the band, the speakers and positions, and the kind of condition number.
class AnalysisControls : public QWidget {
    Q_OBJECT

public:
    explicit AnalysisControls(Session& session, QWidget* parent = nullptr);

private:
    void showSettings();
    void takeBand();

    Session& session_;
    QDoubleSpinBox* lowHz_;
    QDoubleSpinBox* highHz_;
    SubsetButton* speakers_;
    SubsetButton* positions_;
    QCheckBox* eigenvalues_;
};

} // namespace evenseat
