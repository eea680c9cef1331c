#include "app/formats/time_bases_file.h"

#include "app/formats/files.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace evenseat {

QByteArray encodeTimeBases(const Cabin& cabin) {
    QJsonObject byPosition;
    for (const Position& position : cabin.positions)
        byPosition[QString::number(position.number)] = position.timeBase;
    return QJsonDocument(QJsonObject{{"time_bases", byPosition}}).toJson();
}

void readTimeBases(const QString& path, Cabin& cabin) {
    constexpr qint64 maxBytes = 1 << 20;
    const QJsonObject byPosition =
        QJsonDocument::fromJson(readStart(path, maxBytes))["time_bases"].toObject();
    if (byPosition.isEmpty())
        throw Error(
            quotedPath(path) + " is damaged.",
            "Export the folder again, or remove the file if all positions share one time base.");
    constexpr int highestTimeBase = 1 << 30;
    int unused = 0;
    for (const auto& timeBase : byPosition)
        unused = std::max(unused, std::min(timeBase.toInt(), highestTimeBase) + 1);
    for (Position& position : cabin.positions)
        position.timeBase = byPosition[QString::number(position.number)].toInt(unused++);
}

} // namespace evenseat
