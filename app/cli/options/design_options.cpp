#include "app/cli/options/design_options.h"

#include "app/actions/input.h"
#include "app/cli/options/cabin_options.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/options/speaker_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/import/curve_file.h"
#include "app/formats/import/dsp_file.h"
#include "core/analysis/analysis.h"
#include "core/analysis/speaker_checks.h"
#include "core/base/overloaded.h"
#include "core/design/design.h"

#include <QFileInfo>

#include <set>

namespace evenseat::cli {
namespace {

void addPick(std::vector<double>& picksHz, double hz) {
    if (std::ranges::count(picksHz, hz) == 0)
        picksHz.push_back(hz);
}

/// Those that are suggested come later, since they need an analysis.
std::vector<double> parsePicks(const QStringList& texts) {
    std::vector<double> picksHz;
    for (const QString& text : texts)
        if (text != "suggested")
            addPick(picksHz, parseNumber(text, "--pick"));
    return picksHz;
}

LevelCurve parseTarget(const QString& text, DesignRange range) {
    if (text != "car")
        return readCurve(text).levels;
    return range == DesignRange::Full ? carTarget() : carBassShelf();
}

/// From "1.1", or "1.05,150=1.2".
std::vector<Smoothing> parseSmoothing(const QString& text) {
    std::vector<Smoothing> steps;
    for (const QString& step : text.split(',')) {
        const double fromHz =
            step.contains('=') ? parseNumber(step.section('=', 0, -2), "--smoothing") : 0;
        if (fromHz < 0 || (!steps.empty() && fromHz <= steps.back().fromHz))
            throw UsageError("--smoothing takes rising frequencies, as in 1.05,150=1.2.");
        steps.push_back({fromHz, parseNumber(step.section('=', -1), "--smoothing")});
    }
    return steps;
}

/// `text` is a seat's name, or a list of names and numbers.
std::vector<int> seatsCalled(const QString& text, const Cabin& cabin, const QString& what) {
    for (const Seat& seat : cabin.seats)
        if (text.compare(fromUtf8(cabin.seatLabel(seat.number)), Qt::CaseInsensitive) == 0)
            return {seat.number};
    if (text.contains(',')) {
        std::set<int> seats;
        for (const QString& part : text.split(','))
            std::ranges::copy(seatsCalled(part.trimmed(), cabin, what),
                              std::inserter(seats, seats.end()));
        return {seats.begin(), seats.end()};
    }
    if (!text.isEmpty() && !text.front().isDigit())
        throw Error("There is no seat \"" + text.toStdString() + "\".",
                    "Give a name or a number that the command inspect lists.");
    std::vector<int> seats = parseList(text, what);
    for (const int seat : seats)
        cabin.seatIndex(seat);
    return seats;
}

void overlayWeights(std::map<int, double>& weights, const QStringList& items, const Cabin* cabin) {
    for (const QString& item : items) {
        if (item == "equal") {
            weights.clear();
            continue;
        }
        const QString seats = item.section('=', 0, -2);
        if (item.indexOf('=') < 1)
            throw UsageError("--weight takes a seat and its weight, as in 1=2, or equal.");
        const double weight = parseNumber(item.section('=', -1), "--weight");
        for (const int seat : cabin ? seatsCalled(seats, *cabin, "--weight") : std::vector<int>())
            weights[seat] = weight;
    }
    std::erase_if(weights, [](const auto& entry) { return entry.second == 1; });
}

/// For a setting whose choices are each a flag, such as --mono and --stereo.
void overlaySwitches(DesignSettings& settings, const Setting& setting, const Arguments& arguments) {
    const QStringList names = namesOf(setting.choices);
    for (int index = 0; index < names.size(); ++index) {
        for (const QString& other : names.first(index))
            arguments.exclude(names[index], other);
        if (arguments.has(names[index]))
            setting.setValue(settings, index);
    }
}

/// A mistyped name is no file, and gets the list of names.
bool isFileInPlaceOfChoice(const QString& text, const Setting& setting) {
    return !namesOf(setting.choices).contains(text) &&
           (text.contains('.') || QFileInfo::exists(text));
}

void overlayValue(DesignSettings& settings, const Setting& setting, const QStringList& texts,
                  const Cabin* cabin) {
    const QString& text = texts.front();
    const QString what = "--" + fromUtf8(setting.flag);
    if (!setting.emptyWord.empty() && texts == QStringList{fromUtf8(setting.emptyWord)})
        return setting.copy(DesignSettings(), settings);
    if (setting.flag == "dsp" && isFileInPlaceOfChoice(text, setting))
        return chooseDspFile(settings.parametric, text);
    if (!setting.choices.empty())
        return setting.setValue(settings, parseChoice(text, namesOf(setting.choices), what));
    std::visit(
        Overloaded{[&](int* count) { *count = parseInteger(text, what); },
                   [&](Band* band) { *band = parseBand(text, what); },
                   [&](std::vector<int>* numbers) {
                       if (!setting.listsSeats)
                           *numbers = parseList(text, what);
                       else if (cabin)
                           *numbers = seatsCalled(text, *cabin, what);
                   },
                   [&](std::vector<double>* picksHz) { *picksHz = parsePicks(texts); },
                   [&](LevelCurve* target) { *target = parseTarget(text, settings.range); },
                   [&](std::map<int, double>* weights) { overlayWeights(*weights, texts, cabin); },
                   [&](std::vector<Smoothing>* steps) { *steps = parseSmoothing(text); },
                   [&](const auto&) { setting.setValue(settings, parseNumber(text, what)); }},
        setting.field(settings));
}

/// Without a cabin, this only finds typing errors.
void overlay(DesignSettings& settings, const Arguments& arguments, const Cabin* cabin) {
    for (const Setting& setting : designSettings()) {
        if (setting.valueName.empty())
            overlaySwitches(settings, setting, arguments);
        else if (arguments.has(fromUtf8(setting.flag)))
            overlayValue(settings, setting, arguments.texts(fromUtf8(setting.flag)), cabin);
    }
    overlaySpeakers(settings, arguments, cabin);
}

QString defaultText(const Setting& setting) {
    DesignSettings usual;
    if (setting.fallback)
        return QString("default (%1)").arg(setting.fallback(usual));
    if (!setting.emptyWord.empty())
        return fromUtf8(setting.emptyWord);
    if (const SettingField field = setting.field(usual);
        const auto* band = std::get_if<Band*>(&field))
        return QString("%1:%2").arg((*band)->lowHz).arg((*band)->highHz);
    const double value = setting.valueIn(usual).value();
    return setting.choices.empty() ? QString::number(value)
                                   : fromUtf8(setting.choices[int(value)].name);
}

void addOptions(Options& options, const Setting& setting) {
    if (setting.valueName.empty()) {
        for (const SettingChoice& choice : setting.choices)
            options.push_back({fromUtf8(choice.name), "", fromUtf8(choice.summary)});
        return;
    }
    DesignSettings any;
    const SettingField field = setting.field(any);
    const bool repeats = std::holds_alternative<std::vector<double>*>(field) ||
                         std::holds_alternative<std::map<int, double>*>(field);
    options.push_back({fromUtf8(setting.flag), fromUtf8(setting.valueName),
                       fromUtf8(setting.help) + (repeats ? " Repeat it for more." : "") +
                           " Unless given: the project's, or " + defaultText(setting) + "." +
                           summariesOf(setting.choices),
                       repeats ? Option::Repeatable : Option::Optional});
}

/// A value that was given once stays, even under a method that would choose another.
void noteKeptLimits(Report& report, const DesignSettings& settings, const Arguments& arguments) {
    const auto note = [&](const std::optional<double>& value, const QString& option,
                          const QString& what) {
        if (value && arguments.takes(option) && !arguments.has(option))
            report.note(QString("The project sets %1. For a method's own, give --%2 default.")
                            .arg(what.arg(*value), option));
    };
    note(settings.maxBoostDb, "max-boost", "a boost limit of %1 dB");
    note(settings.latencyMs, "latency", "a latency of %1 ms");
}

void noteUnusedFixedValues(Report& report, const DesignSettings& settings,
                           const Arguments& arguments) {
    if (settings.range == DesignRange::Full || !arguments.takes("range"))
        return;
    std::vector<int> speakers;
    for (const auto& [speaker, own] : settings.speakerSettings)
        if (own.fixed != FixedChannel())
            speakers.push_back(speaker);
    if (!speakers.empty())
        report.note(QString("The fixed channel values of speaker%1 %2 are not used without --range "
                            "full. A bass design sets no crossovers.")
                        .arg(speakers.size() == 1 ? "" : "s", listText(speakers)));
}

} // namespace

Options analysisOptions() {
    Options options{
        tuneOption(),
        {"seats", "GROUPS",
         "Groups positions into seats, such as 1-9/21-29 or Driver=1-9/Rear=21-29. Without "
         "--positions, only these positions are used."}};
    for (const Setting& setting : designSettings())
        if (setting.affectsAnalysis)
            addOptions(options, setting);
    return options;
}

Options designOptions() {
    Options options = analysisOptions();
    for (const Setting& setting : designSettings())
        if (!setting.affectsAnalysis)
            addOptions(options, setting);
    options.push_back({"coordinates", "FILE",
                       "Lines of a position's number, then x, y and z, in metres unless it says "
                       "otherwise, for methods that need them."});
    std::ranges::copy(speakerDescriptionOptions(), std::back_inserter(options));
    std::ranges::copy(speakerOptions(), std::back_inserter(options));
    return options;
}

Job openJob(const Arguments& arguments, UnknownTune unknown) {
    DesignSettings trial;
    overlay(trial, arguments, nullptr); // so that a typing error is found before the long work
    checkCabinOptions(arguments);
    QStringList warnings;
    Project project = openInput(arguments.operand(0), showProgress("Reading"), warnings);
    chooseTune(project, arguments, unknown);
    applyCabinOptions(project, arguments);
    DesignSettings& settings = project.settings;
    overlay(settings, arguments, &project.measurement->cabin);

    Report report = reportOn(project);
    for (const QString& warning : warnings)
        report.warn(warning);
    noteKeptLimits(report, settings, arguments);
    noteUnusedFixedValues(report, settings, arguments);
    if (!arguments.has("pick") &&
        std::erase_if(settings.picksHz, [&](double hz) { return !settings.band.contains(hz); }) > 0)
        report.note("The project's picks outside this band are left out.");
    validate(settings);

    BassResponses bass = prepareBass(*project.measurement, showProgress("Preparing"));
    const std::vector<double> picksHz = settings.picksHz;
    if (arguments.has("band"))
        settings.defaultBand = {};
    if (fitDefaultBand(settings, bass))
        report.note(
            QString("The band is %1 to %2 Hz, which is what these speakers play.%3 For another, "
                    "give --band.")
                .arg(settings.band.lowHz)
                .arg(settings.band.highHz)
                .arg(picksHz == settings.picksHz ? "" : " The picks outside it are left out."));
    if (arguments.texts("pick").contains("suggested")) {
        const auto suggested =
            Analysis(bass, settings, showProgress("Analyzing")).suggestedPicksHz();
        for (const double hz : suggested)
            addPick(settings.picksHz, hz);
        if (suggested.empty())
            report.note("No pick is suggested for these speakers and seats.");
    }
    return {std::move(project), std::move(bass), std::move(report)};
}

} // namespace evenseat::cli
