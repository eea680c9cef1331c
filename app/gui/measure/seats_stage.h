#pragma once

#include "app/gui/measure/stage.h"

class QPushButton;

namespace evenseat {

class ToneLabel;

/// The seats, and how many positions each has. The test signal is folded away below them.
class SeatsStage : public Stage {
    Q_OBJECT

public:
    explicit SeatsStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    struct Row {
        QWidget* widget;
        QLineEdit* name;
        QSpinBox* positions;
    };

    void addRow();
    void showSeats();
    void editSeats(const std::function<void(std::vector<SeatSetup>&)>& change);

    QVBoxLayout* list_;
    std::vector<Row> rows_;
    QPushButton* add_;
    QPushButton* remove_;
    ToneLabel* outcome_;
};

} // namespace evenseat
