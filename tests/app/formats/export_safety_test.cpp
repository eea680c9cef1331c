// What an export does when its program cannot load it, and the headroom that it states.

#include "app/actions/export.h"
#include "app/formats/io/audio_file.h"
#include "app/formats/project/project_file.h"
#include "core/playback/board_filters.h"
#include "tests/app/formats/made_up_project.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/programs.h"

#include <QDir>
#include <QTemporaryDir>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Equalizer APO's rules for the commands that the export uses, applied to an impulse on one input.
class ApoModel {
public:
    ApoModel(const QString& folder, int rateHz, int outputs, int input, std::size_t frames)
        : folder_(folder), rateHz_(rateHz), outputs_(outputs), signals_(outputs, Samples(frames)) {
        for (int output = 1; output <= outputs; ++output)
            names_ << QString::number(output);
        signals_.at(input).front() = 1;
        for (const QString& line :
             QString(readBytes(folder_.filePath("apo_evenseat.txt"))).split('\n'))
            run(line.section(':', 0, 0), line.section(':', 1).split(' ', Qt::SkipEmptyParts));
    }

    const Samples& output(int index) const { return signals_.at(index); }

    bool isSilentFrom(int first) const {
        return std::all_of(signals_.begin() + first, signals_.begin() + outputs_,
                           [](const Samples& signal) { return signal == Samples(signal.size()); });
    }

private:
    void run(const QString& command, const QStringList& words) {
        if (command == "If") {
            const int value = words[0] == "sampleRate" ? rateHz_ : outputs_;
            conditions_ << (words[1] == "==" ? value == words[2].toInt()
                                             : value >= words[2].toInt());
        } else if (command == "Else") {
            conditions_.back() = !conditions_.back();
        } else if (command == "EndIf") {
            conditions_.pop_back();
        } else if (conditions_.contains(false)) {
            return;
        } else if (command == "Channel") {
            selected_ = words;
        } else if (command == "Copy") {
            copy(words);
        } else if (command == "Convolution" && folder_.exists(words[0])) {
            const Audio file = AudioReader(folder_.filePath(words[0])).readAll();
            for (int index = 0; file.rateHz == rateHz_ && index < selected_.size(); ++index) {
                Samples& impulse = signals_.at(names_.indexOf(selected_[index]));
                std::ranges::transform(
                    file.channels[index % file.channels.size()], impulse.begin(),
                    [height = impulse.front()](float tap) { return height * tap; });
            }
        }
    }

    void copy(const QStringList& assignments) {
        const std::vector<Samples> before = signals_;
        for (const QString& assignment : assignments) {
            Samples sum(before.front().size());
            for (const QString& term : assignment.section('=', 1).split('+')) {
                const float factor = term.contains('*') ? term.section('*', 0, 0).toFloat() : 1;
                for (std::size_t frame = 0; term != "0.0" && frame < sum.size(); ++frame)
                    sum[frame] += factor * before.at(names_.indexOf(term.section('*', -1)))[frame];
            }
            const QString target = assignment.section('=', 0, 0);
            if (!names_.contains(target)) {
                names_ << target;
                signals_.emplace_back();
            }
            signals_[names_.indexOf(target)] = sum;
        }
    }

    QDir folder_;
    int rateHz_;
    int outputs_;
    std::vector<Samples> signals_;
    QStringList names_;
    QStringList selected_;
    QList<bool> conditions_;
};

} // namespace

class ExportSafetyTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

    QString textOf(const QString& name) const { return readBytes(folder_->filePath(name)); }
    QString errorOf(const Project& project, const char* format,
                    const ExportOptions& options = {}) const {
        return errorFrom(
            [&] { exportProject(project, exportFormat(format), folder_->path(), options); });
    }

private slots:
    void init() { folder_.emplace(); }

    void equalizerApoPlaysTheFiltersOrNothing() {
        const Project project = madeUpProject(3);
        QCOMPARE(errorOf(project, "equalizer-apo"), "");
        const auto paths = impulseResponses(*project.filters, 48000);
        const auto played = [&](int rateHz, int outputs, int input) {
            return ApoModel(folder_->path(), rateHz, outputs, input, paths[0][0].size());
        };
        for (const int input : {0, 1}) {
            const ApoModel model = played(48000, 8, input);
            for (int speaker = 0; speaker < 3; ++speaker)
                QVERIFY(model.output(speaker) == paths[speaker][input]);
            QVERIFY(model.isSilentFrom(3));
            QVERIFY(played(44100, 8, input).isSilentFrom(0));
            QVERIFY(played(48000, 2, input).isSilentFrom(0));
        }
        QVERIFY(played(48000, 8, 5).isSilentFrom(0)); // surround sound on a spare output

        QVERIFY(QFile::remove(folder_->filePath("apo_in2_s3.wav")));
        const ApoModel lacking = played(48000, 8, 1);
        QVERIFY(lacking.output(1) == paths[1][1]);
        QVERIFY(lacking.isSilentFrom(2));
        VERIFY_CONTAINS(textOf("apo_evenseat.txt"), "\"Device:\"");
    }

    void camillaDspFindsItsFilesAtOneRateOnly() {
        QCOMPARE(errorOf(madeUpProject(), "camilladsp"), "");
        QCOMPARE(errorOf(madeUpProject(), "camilladsp", {.rateHz = 96000}), "");
        for (const char* name : {"3", "4", "3-wasapi", "4-wasapi"}) {
            const QString text = textOf(QString("camilladsp-%1.yml").arg(name));
            VERIFY_CONTAINS(text, "rate_check: {type: Conv, parameters: {type: Wav, filename: "
                                  "camilladsp_$samplerate$Hz.wav,");
            VERIFY_CONTAINS(text, "names: [rate_check]");
            QCOMPARE(text.contains("\n  enable_rate_adjust: true\n  resampler: "),
                     text.contains("type: Wasapi"));
        }
        QCOMPARE(QDir(folder_->path()).entryList({"*Hz.wav"}),
                 QStringList{"camilladsp_96000Hz.wav"});
        QVERIFY(AudioReader(folder_->filePath("camilladsp_96000Hz.wav")).readAll().channels ==
                std::vector(1, Samples{1.0F}));
    }

    void spareOutputsAreOpenedAndNotFed() {
        QCOMPARE(errorOf(madeUpProject(3), "camilladsp", {.cardOutputs = 8}), "");
        const QString text = textOf("camilladsp-3.yml");
        VERIFY_CONTAINS(text, "capture: {type: Alsa, channels: 2, device: \"plughw:0\"}");
        VERIFY_CONTAINS(text, "playback: {type: Alsa, channels: 8, device: \"plughw:0\"}");
        VERIFY_CONTAINS(text, "{in: 6, out: 8}");
        QCOMPARE(text.section("  sum:", 1).count("dest:"), 3);

        QCOMPARE(errorOf(madeUpProject(3), "brutefir", {.cardOutputs = 8}), "");
        VERIFY_CONTAINS(textOf("brutefir.conf"), "channels: 8/0,1,2;");
        QCOMPARE(errorOf(madeUpProject(1), "brutefir"), "");
        VERIFY_CONTAINS(textOf("brutefir.conf"), "channels: 2/0;");
        VERIFY_CONTAINS(errorOf(madeUpProject(3), "brutefir", {.cardOutputs = 2}), "3 to 256");
        VERIFY_CONTAINS(errorOf(madeUpProject(), "wav", {.cardOutputs = 8}), "no sound card");
    }

    void pipeWireNamesTheTargetFolder() {
        QCOMPARE(errorOf(madeUpProject(), "pipewire", {.targetFolder = "/home/pi/car"}), "");
        VERIFY_CONTAINS(textOf("pipewire-evenseat.conf"), "\"/home/pi/car/pipewire_in2_s1.wav\"");
        QVERIFY(!textOf("pipewire-evenseat.conf").contains(folder_->path()));
        VERIFY_CONTAINS(errorOf(madeUpProject(), "pipewire", {.targetFolder = "C:/car"}),
                        "full Linux path");
        VERIFY_CONTAINS(errorOf(madeUpProject(), "wav", {.targetFolder = "/car"}), "no folder");
    }

    void everyExportOfFiltersStatesItsHeadroom() {
        // Both inputs at full gain are 6.02 dB over, whether they carry music or anything else.
        Project project = madeUpProject(1);
        project.filters = Filters{.paths = {{{1}, {1}}}, .channels = {Channel()}};
        const QString file = folder_->filePath("sum.evenseat");
        saveProject(project, file);
        for (const ExportFormat& format : exportFormats()) {
            if (!format.needsFilters)
                continue;
            const QString name = QString::fromUtf8(format.name);
            QStringList words{"export", file, "--format", name, "-o", folder_->filePath(name)};
            if (format.namesFullPaths) // Windows has no Linux folder to fall back on
                words += {"--target-folder", "/home/pi/car"};
            const ProgramRun run = runCli(words << "--json");
            VERIFY_SUCCEEDS(run);
            const QJsonObject headroom = run.json()["headroom"].toObject();
            QCOMPARE(headroom["music_db"].toDouble(), 6.1);
            QCOMPARE(headroom["worst_case_db"].toDouble(), 6.1);
            const QString advice = headroom["advice"].toString();
            QCOMPARE(advice.count("6.1"), 3);
            QString texts;
            for (const QFileInfo& text :
                 QDir(folder_->filePath(name)).entryInfoList({"*.txt", "*.yml", "*.conf"}))
                texts += readBytes(text.filePath());
            VERIFY_CONTAINS(texts, advice);
        }
    }
};

EVENSEAT_TEST(ExportSafetyTest)
#include "export_safety_test.moc"
