#pragma once

#include "app/gui/measure/stage.h"

namespace evenseat {

/// Which outputs have a speaker, what each is called, and what it can safely play.
class SpeakersStage : public Stage {
    Q_OBJECT

public:
    explicit SpeakersStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    struct Row;

    void addRow();
    void showSpeakers();
    void showActivity();
    void editSpeakers();

    QVBoxLayout* list_;
    std::vector<Row*> rows_; ///< by output
};

} // namespace evenseat
