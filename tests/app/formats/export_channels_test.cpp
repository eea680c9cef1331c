// Every format carries the channels or lists them. The files are read back by a few lines that
// share nothing with the product, and compared with closed forms.

#include "app/actions/export.h"
#include "app/formats/io/audio_file.h"
#include "core/design/channels/dsp_profiles.h"
#include "core/playback/board_filters.h"
#include "core/playback/filter_response.h"
#include "core/playback/renderer.h"
#include "tests/app/formats/made_up_project.h"
#include "tests/app/formats/three_way_channels.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/fourier_sum.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int subwoofer = 3;

/// Channels without a matrix. Input 1 feeds the odd speakers, and the subwoofer gets both.
Project threeWayProject(int rateHz = 48000) {
    Project project = madeUpProject(7);
    Filters filters = Filters::silent(7, 2);
    for (int output = 0; output < 7; ++output)
        filters.paths[output][output % 2].direct = 1;
    filters.paths[subwoofer - 1] = {{0.5}, {0.5}};
    filters.channels = threeWayChannels();
    filters.channelRateHz = rateHz;
    filters.choices = {{"The tweeters start at 3500 Hz."}, {"<b>Tür\n2 may be reversed.", true}};
    project.filters = filters;
    return project;
}

/// The analogue filter at the frequency that the bilinear transform maps `hz` to.
Complex textbookCrossover(const std::optional<Crossover>& crossover, bool highPass, double hz,
                          double rateHz) {
    if (!crossover)
        return 1;
    const Complex s(0, std::tan(pi * hz / rateHz) / std::tan(pi * crossover->hz / rateHz));
    const int passes = crossover->type == CrossoverType::LinkwitzRiley ? 2 : 1;
    const int order = crossover->order / passes;
    Complex response = 1;
    for (int pole = 0; pole < order; ++pole)
        response *=
            (highPass ? s : 1) / (s - std::polar(1.0, pi * (2 * pole + order + 1) / (2 * order)));
    return std::pow(response, passes);
}

Complex textbookCrossovers(const Channel& channel, double hz, double rateHz) {
    return textbookCrossover(channel.highPass, true, hz, rateHz) *
           textbookCrossover(channel.lowPass, false, hz, rateHz);
}

/// From the analogue prototypes in R. Bristow-Johnson's cookbook.
Complex textbookEq(const std::vector<EqFilter>& eq, double hz, double rateHz) {
    Complex response = 1;
    for (const EqFilter& filter : eq) {
        const Complex s(0, std::tan(pi * hz / rateHz) / std::tan(pi * filter.hz / rateHz));
        const double a = std::pow(10, filter.gainDb / 40);
        const Complex knee = s * std::sqrt(a) / filter.q;
        if (filter.type == EqType::Peak)
            response *= (s * s + s * a / filter.q + 1.0) / (s * s + s / (a * filter.q) + 1.0);
        else if (filter.type == EqType::LowShelf)
            response *= a * (s * s + knee + a) / (a * s * s + knee + 1.0);
        else if (filter.type == EqType::HighShelf)
            response *= a * (a * s * s + knee + 1.0) / (s * s + knee + a);
        else
            response *= (s * s - s / filter.q + 1.0) / (s * s + s / filter.q + 1.0);
    }
    return response;
}

Complex textbookChannel(const Channel& channel, double hz, double rateHz) {
    return (channel.inverted ? -1 : 1) * std::pow(10, channel.gainDb / 20) *
           std::polar(1.0, -2 * pi * hz * channel.delayMs / 1000) *
           textbookCrossovers(channel, hz, rateHz) * textbookEq(channel.eq, hz, rateHz);
}

/// One speaker with every type of EQ filter, on its output and on the inputs.
Project everyTypeProject(int rateHz) {
    Project project = madeUpProject(1);
    Filters& filters = project.filters.emplace(Filters::silent(1, 2));
    filters.paths[0][0].direct = 1;
    filters.channelRateHz = rateHz;
    filters.channels[0].eq = {{60, -5, 0.8, EqType::LowShelf},
                              {90, 0, 1.5, EqType::AllPass},
                              {140, -3, 4},
                              {6000, -4.5, 1.2, EqType::HighShelf}};
    filters.inputEq = {{45.5, -6, 2}, {200, 2, 0.6, EqType::HighShelf}};
    return project;
}

Complex textbookEveryType(const Filters& filters, double hz) {
    return textbookEq(filters.inputEq, hz, filters.channelRateHz) *
           textbookEq(filters.channels[0].eq, hz, filters.channelRateHz);
}

constexpr std::array everyTypeHz{20, 45, 60, 90, 140, 200, 1000, 6000, 15000};

/// The rows of REW's text or of a Helix bank. `types` are its words, in the order of EqType.
std::vector<EqFilter> eqIn(const QString& text, const QStringList& types) {
    const QRegularExpression row(
        R"((?:ON +|Auto\t)(\w+)(?: +Fc +|\t)([\d.]+)(?: Hz)?(?:(?: +Gain +|\t)(\S+)(?: dB)?)?(?: +Q +|\t)([\d.]+))");
    std::vector<EqFilter> eq;
    for (const QRegularExpressionMatch& match : row.globalMatch(text))
        eq.push_back({match.captured(2).toDouble(), match.captured(3).toDouble(),
                      match.captured(4).toDouble(), EqType(types.indexOf(match.captured(1)))});
    return eq;
}

Samples tapsIn(const QString& path) {
    if (path.endsWith(".wav"))
        return AudioReader(path).readAll().channels.front();
    const QByteArray bytes = readBytes(path);
    Samples taps;
    if (path.endsWith(".raw")) {
        const auto* first = reinterpret_cast<const float*>(bytes.constData());
        taps.assign(first, first + bytes.size() / 4);
    } else {
        for (const QByteArray& line : bytes.trimmed().split('\n'))
            taps.push_back(float(line.toDouble()));
    }
    return taps;
}

/// As a miniDSP plays a file of biquads: in 32-bit coefficients, with the feedback added.
Complex miniDspResponse(const QString& text, double hz, double rateHz) {
    const QRegularExpression biquad(R"(b0=(.+),\nb1=(.+),\nb2=(.+),\na1=(.+),\na2=([^,\n]+))");
    const Complex z = std::polar(1.0, -2 * pi * hz / rateHz);
    Complex response = 1;
    for (const QRegularExpressionMatch& match : biquad.globalMatch(text)) {
        const auto c = [&](int index) { return double(float(match.captured(index).toDouble())); };
        response *= (c(1) + c(2) * z + c(3) * z * z) / (1.0 - c(4) * z - c(5) * z * z);
    }
    return response;
}

QString crossoverPattern(const std::optional<Crossover>& crossover) {
    if (!crossover)
        return "off";
    return QString("%1 Hz %2 %3 dB/oct")
        .arg(crossover->hz)
        .arg(crossover->type == CrossoverType::Butterworth ? "Butterworth" : "Linkwitz-Riley")
        .arg(6 * crossover->order);
}

/// Where a sheet has a line of this speaker that ends in these cells; -1 if nowhere.
qsizetype rowIn(const QString& sheet, int speaker, const QStringList& cells) {
    return sheet.indexOf(
        QRegularExpression(QString("^%1 .* %2$").arg(speaker).arg(cells.join(" +")),
                           QRegularExpression::MultilineOption));
}

void verifyListed(const QString& sheet, int speaker, const Channel& channel) {
    const auto number = [](double value, int decimals) {
        return QString::number(value, 'f', decimals);
    };
    const qsizetype warning = sheet.indexOf("CROSSOVERS BEFORE ANY SOUND");
    const qsizetype crossovers = rowIn(
        sheet, speaker, {crossoverPattern(channel.highPass), crossoverPattern(channel.lowPass)});
    const QString input = speaker == subwoofer ? "both, each at -6 dB"
                          : speaker % 2 == 1   ? "left"
                                               : "right";
    const qsizetype controls =
        rowIn(sheet, speaker,
              {input, number(channel.gainDb, 1), number(channel.delayMs, 2),
               number(channel.delayMs * 34.3, 1), channel.inverted ? "INVERTED" : "normal"});
    QVERIFY2(0 <= warning && warning < crossovers && crossovers < controls, qPrintable(sheet));
    for (const EqFilter& filter : channel.eq)
        QVERIFY(rowIn(sheet, speaker,
                      {number(filter.hz, 1), number(filter.gainDb, 1), number(filter.q, 1)}) >
                controls);
}

} // namespace

class ExportChannelsTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

    QString textOf(const QString& name) const { return readBytes(folder_->filePath(name)); }
    QString errorOf(const Project& project, const char* format, ExportOptions options = {}) const {
        if (exportFormat(format).namesFullPaths) // Windows has no Linux folder to fall back on
            options.targetFolder = "/home/pi/car";
        return errorFrom(
            [&] { exportProject(project, exportFormat(format), folder_->path(), options); });
    }

private slots:
    void init() { folder_.emplace(); }

    void everyFormatCarriesOrListsEachChannel_data() {
        QTest::addColumn<QString>("name");
        for (const ExportFormat& format : exportFormats())
            if (format.needsFilters)
                QTest::newRow(std::string(format.name).c_str()) << QString::fromUtf8(format.name);
    }

    void everyFormatCarriesOrListsEachChannel() {
        QFETCH(QString, name);
        const Project project = threeWayProject();
        QCOMPARE(errorOf(project, qPrintable(name)), "");
        const QDir folder(folder_->path());
        const QStringList sheets = folder.entryList({"*sheet.txt"});
        double worst = 0;
        for (int speaker = 1; speaker <= 7; ++speaker) {
            const Channel& channel = project.filters->channels[speaker - 1];
            if (!sheets.isEmpty()) {
                verifyListed(textOf(sheets.front()), speaker, channel);
                continue;
            }
            for (const int input : {1, 2}) {
                const QStringList files =
                    folder.entryList({QString("*in%1_s%2.*").arg(input).arg(speaker)});
                QCOMPARE(files.size(), 1);
                const Samples taps = tapsIn(folder.filePath(files.front()));
                const double feed = project.filters->paths[speaker - 1][input - 1].direct;
                for (const double hz : {10, 20, 42, 80, 320, 900, 3500, 12000, 20000})
                    worst = std::max(worst, std::abs(fourierSum(taps, 48000, hz) -
                                                     feed * textbookChannel(channel, hz, 48000)) /
                                                dbToGain(channel.gainDb));
            }
        }
        qInfo() << "worst error, dB:" << gainToDb(worst);
        VERIFY_AT_MOST(gainToDb(worst), -98);
        if (!sheets.isEmpty())
            VERIFY_CONTAINS(textOf(sheets.front()), "- The tweeters start at 3500 Hz.\n- DOUBTFUL: "
                                                    "<b>Tür 2 may be reversed.\n");
    }

    void everyTypeAndTheInputEqPlayAsPredicted() {
        for (const int rateHz : {48000, 192000}) { // on the engine, and beyond it
            const Filters filters = *everyTypeProject(rateHz).filters;
            const Spectrum predicted = FilterResponse(filters, {5, 3001}).path(1, 0);
            Samples impulse(rateHz);
            impulse[0] = 0.25;
            const Samples played = Renderer(filters, rateHz).render(impulse, 1);
            for (const int hz : everyTypeHz) {
                const Complex expected = textbookEveryType(filters, hz);
                VERIFY_AT_MOST(std::abs(predicted[hz / 5] - expected), 1e-8);
                VERIFY_NEAR(4 * std::abs(fourierSum(played, rateHz, hz)), std::abs(expected), 1e-4);
            }
        }
        Filters inputsOnly = Filters::silent(2, 2);
        inputsOnly.inputEq = {{50, -3, 2}};
        QCOMPARE(fitToBoard(inputsOnly, 48000).biquads.size(), 2);
    }

    void everyFormatCarriesEveryTypeAndTheInputEq_data() {
        everyFormatCarriesOrListsEachChannel_data();
    }

    void everyFormatCarriesEveryTypeAndTheInputEq() {
        QFETCH(QString, name);
        const Project project = everyTypeProject(48000);
        QCOMPARE(errorOf(project, qPrintable(name)), "");
        const QDir folder(folder_->path());
        const bool typed = exportFormat(name.toStdString()).channelsOnly;
        QString text;
        for (const QString& file : folder.entryList({"*_s1.txt", "*_inputs.txt"}))
            text += textOf(file);
        const Samples taps =
            typed ? Samples() : tapsIn(folder.filePath(folder.entryList({"*in1_s1.*"}).value(0)));
        const std::vector<EqFilter> eq = name == "helix" ? eqIn(text, {"PK", "LS_Q", "HS_Q", "AP2"})
                                                         : eqIn(text, {"PK", "LSC", "HSC", "AP"});
        for (const int hz : everyTypeHz) {
            const Complex read = !typed              ? fourierSum(taps, 48000, hz)
                                 : name == "minidsp" ? miniDspResponse(text, hz, 48000)
                                                     : textbookEq(eq, hz, 48000);
            VERIFY_AT_MOST(std::abs(read - textbookEveryType(*project.filters, hz)),
                           name == "minidsp" ? 5e-3 : 1e-4); // its coefficients are rounded
        }
        if (!typed)
            return;
        const QString sheet = textOf(folder.entryList({"*sheet.txt"}).value(0));
        QVERIFY(rowIn(sheet, 1, {"1 low shelf", "60.0", "-5.0", "0.8"}) > 0);
        QVERIFY(rowIn(sheet, 1, {"2 all-pass", "90.0", "-", "1.5"}) > 0);
        QVERIFY(sheet.contains(QRegularExpression(
            (name == "helix" ? "\n1 .* 6" : "\nEach input +2") + QString(" high shelf +200.0"))));

        Project without = project;
        without.filters->inputEq.clear();
        QCOMPARE(errorOf(without, qPrintable(name)), "");
        QVERIFY(QDir(folder_->path()).entryList({"*_inputs.txt"}).isEmpty());
    }

    void aProcessorRefusesFiltersThatItLacks() {
        Filters filters = *everyTypeProject(48000).filters;
        const auto refusal = [&](const char* processor) {
            return errorFrom([&] { requireFits(filters, dspProfile(processor)); });
        };
        QCOMPARE(refusal("minidsp-2x4hd"), "");
        VERIFY_CONTAINS(refusal("generic"), "low shelf, which this processor lacks");
        VERIFY_CONTAINS(refusal("minidsp-cdsp-dl"), "The inputs' number of EQ filters is 2");
        filters.channels[0].eq[0].q = 3;
        VERIFY_CONTAINS(refusal("helix"), "Q is 3, and this processor takes 0.3 to 2");
    }

    void aMatrixIsNeverDropped() {
        Project project = threeWayProject();
        project.filters->paths = madeUpProject(7).filters->paths;
        for (const ExportFormat& format : exportFormats())
            if (format.channelsOnly)
                VERIFY_CONTAINS(errorOf(project, std::string(format.name).c_str()), "FIR matrix");
        QVERIFY(QDir(folder_->path()).isEmpty());
    }

    void miniDspGetsItsCrossoversAsBiquads() {
        Project project = threeWayProject();
        Channel& midrange = project.filters->channels[3];
        midrange.highPass = Crossover{320, CrossoverType::LinkwitzRiley, 6}; // not in its menu
        midrange.lowPass = Crossover{3500, CrossoverType::Butterworth, 8};
        project.filters->channels[0] = {};
        QCOMPARE(errorOf(project, "minidsp"), "");
        const QString text = textOf("minidsp_48000Hz_s4_crossover.txt");
        QCOMPARE(text.count("biquad"), 8);
        for (const double hz : {100, 320, 1000, 3500, 9000})
            VERIFY_AT_MOST(std::abs(miniDspResponse(text, hz, 48000) /
                                        textbookCrossovers(midrange, hz, 48000) -
                                    1.0),
                           2e-4);
        QVERIFY(!QFile::exists(folder_->filePath("minidsp_48000Hz_s1_crossover.txt")));
        QVERIFY(!textOf("minidsp_48000Hz_sheet.txt").contains("rounding"));

        QCOMPARE(errorOf(project, "minidsp", {.rateHz = 192000}), "");
        QVERIFY(QDir(folder_->path()).entryList({"*48000*"}).isEmpty());
        VERIFY_CONTAINS(textOf("minidsp_192000Hz_sheet.txt"), "does not include this");
    }

    void roundedCoefficientsArePredictedAndStated() {
        Project project = threeWayProject(192000);
        Filters& filters = *project.filters;
        const Spectrum exact = FilterResponse(filters).drive(subwoofer);
        filters.roundsCoefficients = true;
        const Spectrum rounded = FilterResponse(filters).drive(subwoofer);
        QCOMPARE(errorOf(project, "minidsp"), "");
        const QString biquads =
            textOf("minidsp_192000Hz_s3_crossover.txt") + textOf("minidsp_192000Hz_s3.txt");
        double movedDb = 0;
        for (std::size_t bin = fineGrid.binFrom(20); bin < fineGrid.binFrom(90); bin += 2) {
            const Complex played =
                dbToGain(-12) * miniDspResponse(biquads, fineGrid.hz(bin), 192000);
            VERIFY_AT_MOST(std::abs(played / rounded[bin] - 1.0), 1e-4);
            movedDb = std::max(movedDb, std::abs(gainToDb(std::abs(played / exact[bin]))));
        }
        const QString sheet = textOf("minidsp_192000Hz_sheet.txt");
        VERIFY_CONTAINS(sheet, QString("speaker 3 by %1 dB").arg(movedDb, 0, 'f', 1));
        VERIFY_CONTAINS(sheet, "The prediction includes this");
        QVERIFY(!sheet.contains("speaker 7 by"));
    }

    void trebleFiltersKeepTheirWidthAtAnotherRate() {
        Project project = threeWayProject(96000);
        Channel& tweeter = project.filters->channels[6];
        tweeter = {.eq = {{12000, 6, 2}}};
        QCOMPARE(errorOf(project, "wav"), "");
        const Samples taps = tapsIn(folder_->filePath("in1_s7.wav"));
        for (int hz = 4000; hz <= 18000; hz += 500) // with its Q unchanged, 1.3 dB off
            VERIFY_NEAR(gainToDb(std::abs(fourierSum(taps, 48000, hz))),
                        gainToDb(std::abs(textbookChannel(tweeter, hz, 96000))), 0.6);

        QCOMPARE(errorOf(project, "helix"), "");
        QVERIFY(!textOf("helix_sheet.txt").contains("were designed for"));
        project.filters->channelRateHz = 48000;
        QCOMPARE(errorOf(project, "helix"), "");
        VERIFY_CONTAINS(textOf("helix_sheet.txt"), "speaker 7 by 1.3 dB");
    }

    void aProcessorRefusesCrossoversThatItLacks() {
        const auto refusal = [](const char* processor, const Crossover& crossover) {
            Filters filters = Filters::silent(2, 2);
            filters.channels[1].lowPass = crossover;
            return errorFrom([&] { requireFits(filters, dspProfile(processor)); });
        };
        const auto linkwitzRiley = CrossoverType::LinkwitzRiley;
        VERIFY_CONTAINS(refusal("helix", {80, linkwitzRiley, 8}),
                        "2's low-pass is Linkwitz-Riley 48");
        VERIFY_CONTAINS(refusal("minidsp-flex", {80, linkwitzRiley, 6}), "Linkwitz-Riley 36");
        VERIFY_CONTAINS(refusal("helix", {80.5}), "low-pass frequency in Hz is 80.5");
        QCOMPARE(refusal("helix", {80, CrossoverType::Butterworth, 7}), "");
        for (const DspProfile& profile : dspProfiles())
            for (const CrossoverType type : {linkwitzRiley, CrossoverType::Butterworth})
                for (int order = 2; order <= 8; ++order)
                    QVERIFY(!dspProfile("generic").offers({80, type, order}) ||
                            profile.offers({80, type, order}));
    }

    void aBoostInTheTrebleNeedsHeadroom() {
        Project project = threeWayProject();
        project.filters->channels[6] = {.eq = {{14000, 9, 8}}, .highPass = Crossover{3500}};
        VERIFY_NEAR(gainToDb(FilterResponse(*project.filters).highestGain(7)), 9, 0.02);
        // A tone at -1 dBFS there would need 8 dB.
        const Headroom headroom = exportHeadroom(project, exportFormat("wav"), {}).value();
        VERIFY_NEAR(headroom.musicDb, 8, 1.5);
    }
};

EVENSEAT_TEST(ExportChannelsTest)
#include "export_channels_test.moc"
