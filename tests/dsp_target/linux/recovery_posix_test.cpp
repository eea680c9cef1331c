// The real board while its sound card, its port or its disk space is taken away.

#include "app/formats/io/audio_file.h"
#include "dsp_target/link/board_check.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/transport.h"
#include "dsp_target/linux/folder_storage.h"
#include "tests/dsp_target/protocol/memory_board.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/jack_room.h"
#include "tests/support/paths.h"

#include <QScopeGuard>

#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int patienceMs = 60000;

/// Empty while the board does not answer.
std::optional<dsp::BoardMeters> metersOf(const BoardProcess& board) {
    std::optional<dsp::BoardMeters> meters;
    errorFrom([&] { meters = BoardLink(board.port()).status().meters; });
    return meters;
}

bool reportsAudio(const BoardProcess& board, bool running) {
    return QTest::qWaitFor(
        [&] {
            const auto meters = metersOf(board);
            return meters && meters->audioRunning == running && (meters->load > 0) == running;
        },
        patienceMs);
}

/// Whether clicks at the board's first input reach its first output.
bool passesSound(const BoardProcess& board, JackServer& server) {
    QProcess metronome;
    server.startClient(metronome, "jack_metro", {"-b", "600", "-D", "50"}, 1);
    const bool heard = QTest::qWaitFor(
        [&] {
            QProcess patcher;
            patcher.start("jack_connect", {"metro:600_bpm", "PortAudio:in_0"});
            patcher.waitForFinished();
            return metersOf(board).value_or(dsp::BoardMeters{}).peaks[0] > 0.01;
        },
        patienceMs);
    metronome.terminate();
    metronome.waitForFinished();
    return heard;
}

/// The laptop's end of a cable whose other end is at `path` for as long as this lives.
class Cable final : public Transport {
public:
    explicit Cable(QString path) : path_(std::move(path)), end_(::posix_openpt(O_RDWR | O_NOCTTY)) {
        if (::grantpt(end_) != 0 || ::unlockpt(end_) != 0 || !QFile::link(::ptsname(end_), path_))
            qFatal("No pseudo-terminal could be made");
    }
    ~Cable() override {
        QFile::remove(path_);
        ::close(end_);
    }

    QString name() const override { return path_; }
    void write(const QByteArray& bytes) override {
        QCOMPARE(::write(end_, bytes.data(), bytes.size()), bytes.size());
    }
    QByteArray read(int timeoutMs) override {
        pollfd request{end_, POLLIN, 0};
        QByteArray bytes(4096, 0);
        const bool arrived = ::poll(&request, 1, timeoutMs) > 0;
        return bytes.first(arrived ? std::max<ssize_t>(::read(end_, bytes.data(), bytes.size()), 0)
                                   : 0);
    }

private:
    QString path_;
    int end_;
};

} // namespace

class RecoveryTest : public QObject {
    Q_OBJECT

private slots:
    void theSoundCardComesLateGoesAndComesBack() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK and jconvolver are not installed.");
        BoardProcess board;
        for (const char* name : {"s1_p1.wav", "s2_p1.wav", "s3_p1.wav"})
            writeWav(board.filePath(name), {JackRoom::rateHz, {Samples(16)}});
        JackRoom room(board.filePath("."), 3, 1);
        room.stop();

        const QStringList devices{"--device", JackRoom::deviceName, "--capture", "system"};
        QVERIFY(!board.start(devices));
        QCOMPARE(board.stop(), 1);
        QVERIFY(board.start(devices + QStringList{"--wait"}));
        VERIFY_CONTAINS(board.messages(), "keeps trying");
        QVERIFY(reportsAudio(board, false));
        BoardLink(board.port()).push(MadeUpFilters(1, 100).view(), "");

        for (int visit = 0; visit < 2; ++visit) {
            room.resume();
            QVERIFY(reportsAudio(board, true));
            QCOMPARE(BoardLink(board.port()).info().outputs, 3);
            BoardCheck check;
            QCOMPARE(errorFrom([&] {
                         BoardLink link(board.port());
                         check = checkEngine(link);
                     }),
                     "");
            QVERIFY(check.passed());
            QVERIFY(passesSound(board, room.server()));
            room.stop();
            QVERIFY(reportsAudio(board, false));
        }
        QCOMPARE(board.stop(), 0);
    }

    void thePortComesLateGoesAndComesBack() {
        const QTemporaryDir folder;
        const QString port = folder.filePath("port");
        QProcess board;
        board.start(builtPath("bin/evenseat-board"),
                    {"--state", folder.filePath("state"), "--port", port, "--wait"});
        const auto stop = qScopeGuard([&] {
            board.kill();
            board.waitForFinished();
        });
        const auto says = [&](const char* words) {
            QByteArray said;
            return QTest::qWaitFor(
                [&] { return (said += board.readAllStandardError()).contains(words); }, patienceMs);
        };
        for (int visit = 0; visit < 2; ++visit) {
            QVERIFY(says("waits for it"));
            auto cable = std::make_unique<Cable>(port);
            QVERIFY(says("is back"));
            QCOMPARE(BoardLink(std::move(cable)).info().rateHz, 48000U);
        }
    }

    void aFullDiskLeavesTheOldPresetWhole() {
        const QTemporaryDir folder;
        board::FolderStorage storage(folder.path());
        storage.claim();
        const std::vector<std::uint8_t> old(300, 1);
        const std::vector<std::uint8_t> fresh(300, 2);
        QVERIFY(storage.replace(1, std::array{dsp::Bytes(old)}));

        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit oneByteShort{599, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &oneByteShort);
        const bool replaced = storage.replace(1, std::array{dsp::Bytes(fresh), dsp::Bytes(fresh)});
        setrlimit(RLIMIT_FSIZE, &usual);
        QVERIFY(!replaced);
        QCOMPARE(readBytes(folder.filePath("preset-1.bin")), QByteArray(300, 1));
    }
};

EVENSEAT_TEST(RecoveryTest)
#include "recovery_posix_test.moc"
