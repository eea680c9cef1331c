#pragma once

#include <QWidget>

#include <vector>

class QFormLayout;

namespace evenseat {

/// Named values, as plain text.
class FactList : public QWidget {
public:
    struct Fact {
        QString name;
        QString value;
        QString explanation; ///< one sentence, for the tooltip

        bool operator==(const Fact&) const = default;
    };

    FactList();

    /// `placeholder` says why there are none, if there are none.
    void setFacts(const std::vector<Fact>& facts, const QString& placeholder = {});

private:
    QFormLayout* form_;
    std::vector<Fact> facts_;
    QString placeholder_;
};

} // namespace evenseat
