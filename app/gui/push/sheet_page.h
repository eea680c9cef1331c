#pragma once

#include <QWidget>

class QLabel;

namespace evenseat {

class Callout;
class FigureTable;
class Session;
struct ExportFormat;
struct Workspace;

/// Takes the place of the push while the method is parametric: what to enter in the processor.
class SheetPage : public QWidget {
    Q_OBJECT

public:
    explicit SheetPage(Workspace& workspace);

private:
    QWidget* makeExports();
    void showSheet();
    void exportAs(const ExportFormat& format);

    Workspace& workspace_;
    FigureTable* channels_;
    FigureTable* bands_;
    QLabel* advice_;
    Callout* concerns_;
    Callout* outcome_;
};

/// The board's page or this one, whichever suits the method.
QWidget* newPushStep(Workspace& workspace);

} // namespace evenseat
