#include "app/cli/shared_options.h"

#include "app/cli/seat_groups.h"
#include "app/cli/terminal.h"
#include "app/formats/archive/sections.h"
#include "app/formats/files.h"
#include "app/formats/input.h"

namespace evenseat::cli {
namespace {

std::vector<double> parsePicks(const QStringList& texts) {
    std::vector<double> picksHz;
    if (texts == QStringList{"none"})
        return picksHz;
    for (const QString& text : texts)
        if (const double hz = parseNumber(text, "--pick"); std::ranges::count(picksHz, hz) == 0)
            picksHz.push_back(hz);
    return picksHz;
}

void overlay(DesignSettings& settings, const Arguments& arguments) {
    const auto overlayList = [&](std::vector<int>& numbers, const QString& option) {
        if (const QString text = arguments.text(option); arguments.has(option))
            numbers = text == "all" ? std::vector<int>() : parseList(text, "--" + option);
    };
    overlayList(settings.speakers, "speakers");
    overlayList(settings.positions, "positions");
    if (arguments.has("band"))
        settings.band = parseBand(arguments.text("band"), "--band");
    if (arguments.has("pick"))
        settings.picksHz = parsePicks(arguments.texts("pick"));
    if (const auto kind = arguments.choice("condition", conditionNames()))
        settings.conditionKind = ConditionKind(*kind);
}

} // namespace

Band parseBand(const QString& text, const QString& what) {
    const QStringList ends = text.split(':');
    if (ends.size() != 2)
        throw UsageError(what + " takes two frequencies such as 40:300, not \"" + text + "\".");
    return {parseNumber(ends[0], what), parseNumber(ends[1], what)};
}

Option projectOutputOption() {
    return {"o", "PROJECT",
            "The project to save, such as car.evenseat. It replaces any file there.",
            Option::Required};
}

Option portOption() {
    return {"port", "PATH", "The board's serial port: see the command ports.", Option::Required};
}

QString projectOutput(const Arguments& arguments) {
    requireWritable(arguments.text("o"));
    return arguments.text("o");
}

Options analysisOptions() {
    const Band band = DesignSettings().band;
    return {
        {"band", "LOW:HIGH",
         QString("The band in Hz. Default: the project's, or %1:%2.")
             .arg(band.lowHz)
             .arg(band.highHz)},
        {"speakers", "LIST",
         "Such as 1,2, or all. The others are silent. Default: the project's, or all."},
        {"positions", "LIST", "Such as 1-9,21-29, or all. Default: the project's, or all."},
        {"seats", "GROUPS",
         "Groups positions into seats, such as 1-9/21-29 or Driver=1-9/Rear=21-29. Without "
         "--positions, only these positions are used."},
        {"pick", "HZ",
         "A problem frequency; repeat it for more, or give none. Default: the project's picks.",
         Option::Repeatable},
        {"condition", "KIND",
         "singular-values (the default), or eigenvalues for as many seats as speakers."},
    };
}

Project openWithOptions(const Arguments& arguments) {
    DesignSettings trial;
    overlay(trial, arguments); // so that a typing error is found before anything is read
    const auto groups =
        arguments.has("seats") ? parseSeatGroups(arguments.text("seats")) : SeatGroups();

    Project project = openInput(arguments.operand(0), showProgress("Reading"));
    if (!groups.empty()) {
        Measurement regrouped = project.requireMeasurement();
        regroup(regrouped.cabin, groups);
        project.measurement = std::make_shared<const Measurement>(std::move(regrouped));
        project.settings.positions = positionsOf(groups);
    }
    overlay(project.settings, arguments);
    return project;
}

} // namespace evenseat::cli
