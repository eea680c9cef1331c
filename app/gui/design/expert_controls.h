#pragma once

#include <QWidget>

#include <map>

class QComboBox;
class QDoubleSpinBox;
class QFormLayout;

namespace evenseat {

class Session;

/// Mono or stereo, the smoothing of the method that has one, and a weight for each seat.
class ExpertControls : public QWidget {
    Q_OBJECT

public:
    explicit ExpertControls(Session& session, QWidget* parent = nullptr);

private:
    void listSeats();
    void showSettings();

    Session& session_;
    QFormLayout* form_;
    QComboBox* channels_;
    QDoubleSpinBox* smoothing_;
    std::map<int, QDoubleSpinBox*> weights_; ///< by seat number
};

} // namespace evenseat
