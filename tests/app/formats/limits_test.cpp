// Input at and past the limits, and an export that fails halfway.

#include "app/actions/export.h"
#include "app/actions/input.h"
#include "app/formats/export/export_folder.h"
#include "app/formats/project/project_file.h"
#include "tests/app/formats/bad_files.h"
#include "tests/app/formats/folder_writes.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/programs.h"

using namespace evenseat;
using namespace evenseat::test;

class LimitsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

private slots:
    void init() { QVERIFY(QDir::setCurrent(folder_.emplace().path())); }
    void cleanup() { QDir::setCurrent(QDir::tempPath()); }

    void badFilesAreRefusedInWords_data() {
        QTest::addColumn<int>("index");
        int index = 0;
        for (const BadFile& file : badFiles(Badness::Slight))
            QTest::newRow(file.name) << index++;
    }
    void badFilesAreRefusedInWords() {
        QFETCH(int, index);
        const BadFile file = badFiles(Badness::Slight)[index];
        file.write("FILE");
        const ProgramRun run = runCli(QString(file.command).split(' '));
        VERIFY_CONTAINS(run.errors, file.message);
        QCOMPARE(run.exitCode, 1);
    }

    void theMostPathsAndTheLongestResponseComeBack() {
        Measurement measurement{
            numberedCabin(maxSpeakers, maxPositions), Origin::Imported, maxRateHz, {}};
        for (int position = 0; position < maxPositions; ++position)
            measurement.responses.emplace_back(maxSpeakers, Samples{1, float(position)});
        measurement.responses.back().back().resize(std::size_t(maxResponseS * maxRateHz), 0.5F);
        const Project project{std::make_shared<const Measurement>(measurement)};
        saveProject(project, "car.evenseat");
        QVERIFY(*loadProject("car.evenseat").measurement == measurement);
        exportProject(project, exportFormat("responses"), "responses");
        QVERIFY(openInput("responses").measurement->responses == measurement.responses);
    }

    void anExportThatFailsHalfwayIsUndone() {
        writeInFolder("export", 1);
        writeBytes("z", "mine");
        const Contents old = contentsOfFolder();
        VERIFY_CONTAINS(errorFrom([] {
                            ExportFolder folder(".");
                            folder.add("s1_p5.wav", "new");
                            folder.add("z", "new"); // not in the pattern, so found only at the end
                            folder.commit(R"(s\d_p\d+\.wav)");
                        }),
                        "could not be written");
        QVERIFY(contentsOfFolder() == old);
    }
};

EVENSEAT_TEST(LimitsTest)
#include "limits_test.moc"
