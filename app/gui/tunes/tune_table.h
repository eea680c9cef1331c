#pragma once

#include <QTableWidget>

namespace evenseat {

class Session;

/// A column for each tune: what it is for, how it turned out, and its figures at each seat.
class TuneTable : public QTableWidget {
    Q_OBJECT

public:
    explicit TuneTable(const Session& session);

    void showTunes();

protected:
    void changeEvent(QEvent* event) override;

private:
    void fitText();

    const Session& session_;
};

} // namespace evenseat
