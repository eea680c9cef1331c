#pragma once

#include <QJsonArray>

#include <functional>

namespace evenseat {

template <typename Range, typename Convert = std::identity>
QJsonArray jsonArray(const Range& items, Convert convert = {}) {
    QJsonArray array;
    for (const auto& item : items)
        array.append(std::invoke(convert, item));
    return array;
}

} // namespace evenseat
