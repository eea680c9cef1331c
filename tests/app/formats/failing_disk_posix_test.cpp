#include "tests/app/formats/folder_writes.h"
#include "tests/support/checks.h"

#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace evenseat::test;

namespace {

enum Outcome { Written, Refused, Other };

/// In a child process, so that what `restrict` takes away is not lost to the other tests.
Outcome outcomeOf(const std::function<bool()>& restrict, const std::function<void()>& write) {
    const pid_t child = fork();
    if (child == 0) {
        if (!restrict())
            _exit(Other);
        const QString error = errorFrom(std::cref(write));
        const bool namesTheCause =
            error.contains("could not be written") && !error.contains("Unknown");
        _exit(error.isEmpty() ? Written : namesTheCause ? Refused : Other);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) ? Outcome(WEXITSTATUS(status))
                                                                    : Other;
}

/// Writes past this size in any file then fail, as they do on a full disk.
bool leaveRoomFor(rlim_t bytes) {
    const rlimit limit{bytes, bytes};
    return signal(SIGXFSZ, SIG_IGN) != SIG_ERR && setrlimit(RLIMIT_FSIZE, &limit) == 0;
}

bool giveUpRoot() {
    constexpr uid_t nobody = 65534;
    return geteuid() != 0 || setuid(nobody) == 0;
}

} // namespace

class FailingDiskTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

private slots:
    void init() { QVERIFY(QDir::setCurrent(folder_.emplace().path())); }
    void cleanup() { QDir::setCurrent(QDir::tempPath()); }

    void aFullDiskLeavesTheOldFilesWhole_data() { addKindsOfWriting(); }
    void aFullDiskLeavesTheOldFilesWhole() {
        QFETCH(QString, what);
        writeInFolder(what, 2);
        qsizetype needed = 0;
        for (const QByteArray& bytes : contentsOfFolder())
            needed = std::max(needed, bytes.size());
        writeInFolder(what, 1);
        const Contents old = contentsOfFolder();
        const auto withRoomFor = [&](qsizetype bytes) {
            return outcomeOf([&] { return leaveRoomFor(bytes); }, [&] { writeInFolder(what, 2); });
        };
        for (const qsizetype room : {qsizetype(0), qsizetype(100), needed / 2, needed - 1}) {
            QCOMPARE(withRoomFor(room), Refused);
            QVERIFY(contentsOfFolder() == old);
        }
        QCOMPARE(withRoomFor(needed), Written);
        QVERIFY(contentsOfFolder() != old);
    }

    void aReadOnlyFolderLeavesTheOldFilesWhole_data() { addKindsOfWriting(); }
    void aReadOnlyFolderLeavesTheOldFilesWhole() {
        QFETCH(QString, what);
        writeInFolder(what, 1);
        const Contents old = contentsOfFolder();
        for (const QString& name : old.keys()) // only the folder stands in the way
            QFile::setPermissions(name, QFile::Permissions(0x6666));
        QFile::setPermissions(".", QFile::Permissions(0x5555));
        const Outcome outcome = outcomeOf(giveUpRoot, [&] { writeInFolder(what, 2); });
        QFile::setPermissions(".", QFile::Permissions(0x7700));
        QCOMPARE(outcome, Refused);
        QVERIFY(contentsOfFolder() == old);
    }
};

EVENSEAT_TEST(FailingDiskTest)
#include "failing_disk_posix_test.moc"
