#include "app/formats/archive/manifest_value.h"

namespace evenseat {

Error damagedProject(const QString& how) {
    return {"It is damaged: " + how.toStdString() + ".", "Open a backup, or copy the file again."};
}

ManifestValue ManifestValue::operator[](const QString& key) const {
    require(value_.isObject());
    return ManifestValue(value_[key], place_.isEmpty() ? key : place_ + "." + key);
}

double ManifestValue::number() const {
    require(value_.isDouble());
    return value_.toDouble();
}

std::optional<double> ManifestValue::optionalNumber() const {
    return isPresent() ? std::optional(number()) : std::nullopt;
}

bool ManifestValue::boolean() const {
    require(value_.isBool());
    return value_.toBool();
}

int ManifestValue::integer() const {
    require(value_.toInt() == number());
    return value_.toInt();
}

std::string ManifestValue::text() const {
    require(value_.isString());
    return value_.toString().toStdString();
}

int ManifestValue::choice(const QStringList& names) const {
    const auto index = names.indexOf(value_.toString());
    require(index >= 0);
    return int(index);
}

void ManifestValue::require(bool isValid) const {
    if (!isValid)
        throw damagedProject("the manifest's field \"" + place_ + "\" is missing or wrong");
}

std::vector<ManifestValue> ManifestValue::items(int maxCount) const {
    const QJsonArray array = value_.toArray();
    require(value_.isArray() && array.size() <= maxCount);
    std::vector<ManifestValue> items;
    for (const auto& item : array)
        items.emplace_back(item, place_ + QString("[%1]").arg(items.size()));
    return items;
}

} // namespace evenseat
