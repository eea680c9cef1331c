#pragma once

#include <QWidget>

class QPushButton;

namespace evenseat {

class Callout;
class ResponsePlot;
class SetupForm;
class ToneLabel;
struct Workspace;

/// Step 1: measures, or offers other ways to get responses, and shows what each seat hears.
class MeasurePage : public QWidget {
    Q_OBJECT

public:
    explicit MeasurePage(Workspace& workspace);

signals:
    void openFolderRequested();
    void openProjectRequested();

private:
    QWidget* newSetupCard();
    QWidget* newResultCard();
    void showActivity();
    void showResponses();
    QString description() const;

    Workspace& workspace_;
    SetupForm* setup_;
    QPushButton* start_;
    QPushButton* stop_;
    ToneLabel* hint_;
    Callout* error_;
    ToneLabel* description_;
    ResponsePlot* plot_;
};

} // namespace evenseat
