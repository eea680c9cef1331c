// Exports in the real programs that Debian has, against what `process` plays.

#include "app/formats/io/audio_file.h"
#include "app/formats/project/project_file.h"
#include "core/numeric/seeded_random.h"
#include "core/signal/fft.h"
#include "tests/app/formats/private_programs.h"
#include "tests/app/formats/three_way_channels.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/programs.h"

#include <QRegularExpression>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int speakers = 7;
constexpr std::size_t silentFrames = 49152;
constexpr std::size_t signalFrames = silentFrames + 65536;
constexpr std::size_t spareFrames = 32768; // for the cycles that PipeWire holds

/// Of the speaker that is worst off, where `played` starts `lead` frames early.
double worstErrorDb(const Audio& played, const Audio& expected, std::size_t lead = 0) {
    double worst = 0;
    for (int speaker = 0; speaker < speakers; ++speaker) {
        double error = 0;
        double energy = 0;
        for (std::size_t frame = silentFrames; frame < signalFrames; ++frame) {
            const double wanted = expected.channels.at(speaker).at(frame);
            const Samples& got = played.channels.at(speaker);
            error += std::pow((lead + frame < got.size() ? got[lead + frame] : 0) - wanted, 2);
            energy += wanted * wanted;
        }
        worst = std::max(error / energy, worst);
    }
    return powerToDb(worst);
}

/// How many frames early a recording starts, by its last speaker.
std::size_t leadOf(const Audio& played, const Audio& expected) {
    const Samples& got = played.channels.back();
    const Samples& wanted = expected.channels.back();
    const std::vector<double> match = convolve(std::vector<double>(got.begin(), got.end()),
                                               std::vector<double>(wanted.rbegin(), wanted.rend()));
    const auto aligned = match.begin() + std::ssize(wanted) - 1;
    return std::size_t(std::max_element(aligned, match.end()) - aligned);
}

} // namespace

class ExportProgramsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    Samples interleaved_;

    QString path(const QString& name) const { return folder_.filePath(name); }
    QString exported(const QString& design, const QString& name = {}) const {
        return path("Käfer \"1\" " + design + '/' + name);
    }
    Audio processed(const QString& design) const {
        return AudioReader(path(design + ".wav")).readAll();
    }
    Audio playedByPipeWire(const QString& config) const {
        QFile::remove(path("recorded.wav"));
        playThroughPipeWire(config, speakers, path("in.wav"), path("recorded.wav"),
                            signalFrames + spareFrames);
        return AudioReader(path("recorded.wav")).readAll();
    }
    static void addDesigns() {
        QTest::addColumn<QString>("design");
        for (const char* design : {"whole", "channels"})
            QTest::newRow(design) << design;
    }

private slots:
    void initTestCase() {
        if (QSysInfo::kernelType() != "linux")
            QSKIP("BruteFIR and PipeWire run on Linux only");
        SeededRandom random(1, 0);
        Audio signal{48000, std::vector(2, Samples(signalFrames + spareFrames))};
        for (std::size_t frame = 0; frame < signal.frames(); ++frame)
            for (Samples& channel : signal.channels)
                interleaved_.push_back(channel[frame] =
                                           frame < silentFrames ? 0 : float(random.within(0.05)));
        writeWav(path("in.wav"), signal);

        VERIFY_SUCCEEDS(runCli({"simulate", "--system", "three-way", "-o", path("car")}));
        VERIFY_SUCCEEDS(runCli({"design", path("car"), "--range", "full", "-o", path("whole")}));
        Project project = loadProject(path("whole"));
        QVERIFY(project.filters->hasMatrix() && project.filters->outputs() == speakers);
        project.filters->channels = threeWayChannels();
        project.filters->delayS = 0;
        for (std::vector<FilterPath>& paths : project.filters->paths)
            for (FilterPath& each : paths)
                each.bass.clear(); // which leaves some paths wholly silent
        saveProject(project, path("channels"));

        for (const QString design : {"whole", "channels"}) {
            VERIFY_SUCCEEDS(
                runCli({"process", path(design), path("in.wav"), path(design + ".wav")}));
            for (const char* format : {"brutefir", "pipewire"})
                VERIFY_SUCCEEDS(
                    runCli({"export", path(design), "--format", format, "-o", exported(design)}));
        }
    }

    void bruteFirPlaysWhatProcessDoes_data() { addDesigns(); }
    void bruteFirPlaysWhatProcessDoes() {
        QFETCH(QString, design);
        // Only the sound card is swapped for files.
        writeBytes(exported(design, "in.raw"), {reinterpret_cast<const char*>(interleaved_.data()),
                                                4 * std::ssize(interleaved_)});
        QByteArray config =
            readBytes(exported(design, "brutefir.conf")).replace("S32_LE", "FLOAT_LE");
        const QByteArray card = "\"alsa\" { device: \"plughw:0\"; }";
        for (const QByteArray file : {"in.raw", "out.raw"})
            config.replace(config.indexOf(card), card.size(),
                           "\"file\" { path: \"" + file + "\"; }");
        writeBytes(exported(design, "files.conf"), config);
        const QString messages =
            PrivatePrograms().run("brutefir", {"files.conf"}, exported(design));

        const QByteArray bytes = readBytes(exported(design, "out.raw"));
        QVERIFY2(std::size_t(bytes.size()) >= signalFrames * 4 * speakers, qPrintable(messages));
        const auto* samples = reinterpret_cast<const float*>(bytes.constData());
        Audio played{48000, std::vector<Samples>(speakers)};
        for (qsizetype index = 0; index < bytes.size() / 4; ++index)
            played.channels[index % speakers].push_back(samples[index]);
        const double errorDb = worstErrorDb(played, processed(design));
        qInfo() << "BruteFIR against process, dB:" << errorDb;
        VERIFY_AT_MOST(errorDb, -95);
    }

    void pipeWirePlaysWhatProcessDoes_data() { addDesigns(); }
    void pipeWirePlaysWhatProcessDoes() {
        QFETCH(QString, design);
        const Audio expected = processed(design);
        double errorDb = 0;
        // It plays in real time, so a busy computer can drop a cycle, which leaves a gross error.
        for (int attempt = 0; attempt < 4 && errorDb > -30; ++attempt) {
            const Audio played = playedByPipeWire(exported(design, "pipewire-evenseat.conf"));
            errorDb = worstErrorDb(played, expected, leadOf(played, expected));
            qInfo() << "PipeWire against process, dB:" << errorDb;
        }
        VERIFY_AT_MOST(errorDb, -95);
    }

    void aPipeWireThatCannotReadFilesIsSilent() {
        // One that was built without libsndfile takes every file for this.
        const QString config =
            QString(readBytes(exported("whole", "pipewire-evenseat.conf")))
                .replace(QRegularExpression(R"(filename = ".*\.wav")"), "filename = \"/dirac\"");
        writeBytes(path("impulses.conf"), config.toUtf8());
        const Audio played = playedByPipeWire(path("impulses.conf"));
        for (const Samples& output : played.channels)
            QVERIFY(output == Samples(output.size()));
    }

    void neitherProgramPlaysWithoutATweetersFilter() {
        QVERIFY(QFile::remove(exported("whole", "pipewire_in2_s7.wav")));
        VERIFY_CONTAINS(
            errorFrom([&] { playedByPipeWire(exported("whole", "pipewire-evenseat.conf")); }),
            "cannot create plugin");
        const QByteArray recorded = readBytes(path("recorded.wav")).mid(1024); // past its header
        QCOMPARE(recorded.count('\0'), recorded.size());

        QVERIFY(QFile::remove(exported("whole", "brutefir_in2_s7.raw")));
        QVERIFY(QFile::remove(exported("whole", "out.raw")));
        VERIFY_CONTAINS(PrivatePrograms().run("brutefir", {"files.conf"}, exported("whole")),
                        "brutefir_in2_s7.raw");
        QCOMPARE(QFileInfo(exported("whole", "out.raw")).size(), 0);
    }
};

EVENSEAT_TEST(ExportProgramsTest)
#include "export_programs_test.moc"
