#pragma once

#include <QTableWidget>

namespace evenseat {

/// A read-only table: a name in the first column, then figures.
class FigureTable : public QTableWidget {
    Q_OBJECT

public:
    struct Column {
        QString title;
        QString explanation = {};
    };

    struct Row {
        QStringList cells;
        QString explanation = {}; ///< a tooltip, so never the user's own text
        int seat = 0;             ///< shows this seat's colour
        int speaker = 0;          ///< or this speaker's
        int warnedColumn = -1;
    };

    FigureTable(const QString& name, const std::vector<Column>& columns, QWidget* parent = nullptr);

    void setRows(std::vector<Row> rows);

    /// Says why there are no rows, for as long as there are none.
    void setPlaceholder(const QString& reason);

    /// The height that shows this many rows.
    int heightFor(int rows) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void fill();

    std::vector<Row> rows_;
    QString placeholder_;
};

} // namespace evenseat
