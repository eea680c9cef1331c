#pragma once

#include "app/gui/results/card.h"

#include <QVBoxLayout>

namespace evenseat {

/// A card that is filled with a column of controls and text.
class FormCard : public Card {
public:
    FormCard(const QString& title, const QString& explanation)
        : FormCard(title, explanation, new QWidget) {}

    QVBoxLayout* column() const { return column_; }

private:
    FormCard(const QString& title, const QString& explanation, QWidget* content)
        : Card(title, explanation, content), column_(new QVBoxLayout(content)) {
        column_->setContentsMargins(0, 6, 0, 4);
        column_->setSpacing(8);
    }

    QVBoxLayout* column_;
};

} // namespace evenseat
