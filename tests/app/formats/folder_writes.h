#pragma once

// Each kind of file that EvenSeat writes, in the current folder.

#include <QMap>
#include <QString>

namespace evenseat::test {

using Contents = QMap<QString, QByteArray>;

Contents contentsOfFolder();

/// A row for each kind, with the column `what`.
void addKindsOfWriting();

/// Writes something else for each `seed`.
void writeInFolder(const QString& what, unsigned seed);

} // namespace evenseat::test
