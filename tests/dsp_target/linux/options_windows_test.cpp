// What the board and its link refuse on Windows.

#include "dsp_target/link/ports.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"

using namespace evenseat;
using namespace evenseat::test;

class OptionsTest : public QObject {
    Q_OBJECT

private slots:
    void soundCardsAndSerialPortsAreRefused() {
        BoardProcess board;
        const QString state = "--state=" + board.stateFolder();
        QCOMPARE(board.run({state, "--pty", board.port(), "--device", "USB"}), 1);
        VERIFY_CONTAINS(board.messages(), "Leave out --device");
        QCOMPARE(board.run({state, "--port", "COM200"}), 1);
        VERIFY_CONTAINS(board.messages(), "Give --pty");
    }

    void onlyARunningBoardsLinkIsAPort() {
        BoardProcess board;
        QVERIFY(board.start());
        QCOMPARE(findBoards({board.port()}).at(0).state, PortState::Board);
        board.kill();
        QCOMPARE(findBoards({board.port()}).at(0).state, PortState::Absent);
        QFile notes(board.filePath("notes.txt"));
        QVERIFY(notes.open(QIODevice::WriteOnly) && notes.write("COM200") > 0);
        notes.close();
        VERIFY_CONTAINS(findBoards({notes.fileName()}).at(0).problem, "neither a COM port");
        QCOMPARE(notes.size(), 6);
    }
};

EVENSEAT_TEST(OptionsTest)
#include "options_windows_test.moc"
