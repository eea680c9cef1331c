#pragma once

#include <QDialog>

class QTableWidget;

namespace evenseat {

class Session;

/// Groups the positions of imported responses into seats: those with one name are one seat.
class SeatsDialog : public QDialog {
    Q_OBJECT

public:
    explicit SeatsDialog(Session& session, QWidget* parent = nullptr);

private:
    void regroup();

    Session& session_;
    QTableWidget* names_;
};

} // namespace evenseat
