#pragma once

#include "app/gui/widgets/form_card.h"

class QComboBox;
class QPushButton;

namespace evenseat {

class BoardControl;
class Callout;
class ToneLabel;

/// Chooses the board: a serial port, or a local one where there is no hardware.
class ConnectionCard : public FormCard {
    Q_OBJECT

public:
    explicit ConnectionCard(BoardControl& board);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void findPorts();
    QString chosenPort() const;
    void refresh();

    BoardControl& board_;
    QComboBox* port_;
    QPushButton* connect_;
    QPushButton* disconnect_;
    QPushButton* find_;
    QPushButton* startLocal_;
    ToneLabel* hint_;
    Callout* error_;
};

} // namespace evenseat
