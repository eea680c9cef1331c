// Windows lets nobody replace a file that another program has open.

#include "tests/app/formats/folder_writes.h"
#include "tests/support/checks.h"

using namespace evenseat::test;

class HeldFileTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

private slots:
    void init() { QVERIFY(QDir::setCurrent(folder_.emplace().path())); }
    void cleanup() { QDir::setCurrent(QDir::tempPath()); }

    void aHeldFileLeavesTheOldFilesWhole_data() { addKindsOfWriting(); }
    void aHeldFileLeavesTheOldFilesWhole() {
        QFETCH(QString, what);
        writeInFolder(what, 1);
        const Contents old = contentsOfFolder();
        QFile held(old.lastKey());
        QVERIFY(held.open(QIODevice::ReadOnly));
        const QString error = errorFrom([&] { writeInFolder(what, 2); });
        VERIFY_CONTAINS(error, held.fileName() + "\" could not be written");
        VERIFY_CONTAINS(error, "no other program has it open");
        QVERIFY(contentsOfFolder() == old);
        held.close();
        writeInFolder(what, 2);
        QVERIFY(contentsOfFolder() != old);
    }
};

EVENSEAT_TEST(HeldFileTest)
#include "held_file_windows_test.moc"
