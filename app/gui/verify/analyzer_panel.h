#pragma once

#include "app/actions/analyzer.h"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLabel;
class QPushButton;
class QSpinBox;

namespace evenseat {

class ToneLabel;
class VerifyForm;
struct Workspace;

/// The analyzer's own choices, below those of the route, and its Start and Stop. If the user goes
/// elsewhere while it runs, the analyzer follows in a window of its own.
class AnalyzerPanel : public QWidget {
    Q_OBJECT

public:
    AnalyzerPanel(Workspace& workspace, VerifyForm& route);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void layOut();
    AnalyzerSetup setup() const;
    void followProject();
    void followRoute();
    void useMeasuredCalibration();
    void loadCalibration();
    void saveNoise();
    void showActivity();

    Workspace& workspace_;
    VerifyForm& route_;
    QFormLayout* form_;
    QComboBox* source_;
    QComboBox* seat_;
    QSpinBox* input_;
    QPushButton* calibration_;
    QLabel* level_;
    QPushButton* quieter_;
    QPushButton* louder_;
    QPushButton* start_;
    QPushButton* stop_;
    QPushButton* save_;
    ToneLabel* hint_;
    QWidget* window_ = nullptr;

    LevelCurve microphone_;
    /// What the level was chosen for: the device, and whether a processor follows it.
    std::optional<std::pair<std::string, bool>> output_;
    std::optional<std::string> inputDevice_; ///< that the calibration was chosen for
};

} // namespace evenseat
