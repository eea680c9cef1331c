#include "app/actions/measure.h"
#include "app/actions/devices.h"
#include "app/cli/command.h"
#include "app/cli/options/cabin_options.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/options/signal_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/take_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/import/curve_file.h"
#include "app/formats/io/files.h"
#include "app/formats/project/project_file.h"
#include "app/project/takes.h"

#include <QFileInfo>

namespace evenseat::cli {
namespace {

bool continuesProject(const Arguments& arguments) {
    return arguments.has("add") || arguments.has("redo");
}

void checkUsage(const Arguments& arguments) {
    for (const char* other : {"device", "input-device", "port"})
        arguments.exclude("recording", other);
    for (const char* other : {"add", "positions", "replace"})
        arguments.exclude("redo", other);
    arguments.exclude("add", "replace");
    if (!continuesProject(arguments) && !arguments.has("outputs") && !arguments.has("recording"))
        throw UsageError("--outputs LIST is missing.");
}

/// How many takes a new project at `path` would replace. Throws an Error if that looks unintended.
qsizetype takesToReplace(const Arguments& arguments, const QString& path) {
    if (!QFileInfo::exists(path) || arguments.has("replace"))
        return 0;
    if (QFileInfo(path) == QFileInfo(arguments.text("recording")))
        throw Error("The recording would be overwritten.", "Give the project another name.");
    if (!startsLikeProject(path))
        return 0;
    const Project old = loadProject(path, showProgress("Reading"));
    const qsizetype takes = std::ssize(old.finishedTakes());
    if (takes > 1 || (old.measurement && arguments.has("positions")))
        throw Error(quotedPath(path) + " already holds measured positions.",
                    "Use --add or --redo to keep them, or --replace to start again.");
    return takes;
}

/// Null for a recording.
std::unique_ptr<AudioDevice> chooseDevice(MeasurePlan& plan, const Arguments& arguments) {
    if (arguments.has("recording"))
        return nullptr;
    overlayDevices(plan, arguments);
    if (plan.outputDevice.empty())
        throw UsageError("--device NAME or --recording TAKE.wav is missing.");
    auto device = openPlanDevice(plan);
    if (const DeviceInfo info = device->info(); info.simulated) // by the name that the window lists
        plan.outputDevice = plan.inputDevice = info.name;
    return device;
}

std::vector<int> speakersIn(const std::map<int, Band>& bands) {
    std::vector<int> speakers;
    for (const auto& [speaker, band] : bands)
        speakers.push_back(speaker);
    return speakers;
}

/// What a test file says of its sound replaces the options. How it was recorded is the user's to
/// say.
void adoptSignal(TakeSettings& settings, const Arguments& arguments, const TestFileLabel& label) {
    MeasurePlan plan{.cabin = {}, .settings = settings};
    adoptTestFile(plan, label);
    if (arguments.has("timing"))
        plan.settings.timing.mode = settings.timing.mode;
    settings = plan.settings;
}

/// The options that were given, and that the test file contradicts.
QStringList overruledOptions(const Arguments& arguments, const TestFileLabel& label) {
    TakeSettings given = label.settings;
    overlaySignal(given, arguments);
    const TakeSettings& file = label.settings;
    QStringList options;
    const auto expect = [&](bool same, const QString& option) {
        if (!same)
            options << option;
    };
    expect(!arguments.has("outputs") ||
               parseList(arguments.text("outputs"), "--outputs") == speakersIn(label.safeBands),
           "--outputs");
    expect(given.signal == file.signal, "--signal");
    expect(given.weighting == file.weighting, "--weighting");
    expect(given.levelDb == file.levelDb, "--level");
    expect(given.periods == file.periods, "--periods");
    expect(!file.order || given.order == file.order, "--order");
    expect(given.rateHz.value_or(fileRateHz) == file.rateHz.value_or(fileRateHz), "--rate");
    expect(file.timing.referenceSpeaker == 0 ||
               given.timing.referenceSpeaker == file.timing.referenceSpeaker,
           "--reference");
    return options;
}

void reportTestFile(Report& report, const Arguments& arguments, const Recording& recording) {
    report.set("test_file_read", recording.label.has_value());
    report.note(testFileSummary(recording));
    if (!recording.label)
        return;
    if (const QStringList options = overruledOptions(arguments, *recording.label); !options.empty())
        report.warn("The test file was made with other values of " + options.join(", ") +
                    ". Its own were used.");
}

/// A new plan gets its speakers here; a project under way must keep those that it has.
void chooseSpeakers(MeasurePlan& plan, const Arguments& arguments, const AudioDevice* device,
                    const PlannedTake& take, const std::optional<TestFileLabel>& label) {
    const std::vector<int> speakers = speakersIn(safeBandsOf(plan.cabin));
    auto outputs =
        arguments.has("outputs") ? parseList(arguments.text("outputs"), "--outputs") : speakers;
    if (label && speakers.empty())
        outputs = speakersIn(label->safeBands);
    if (outputs.empty())
        throw UsageError(device ? "--outputs LIST is missing."
                                : "--outputs LIST is missing, and no test file's label was heard "
                                  "in the recording. Repeat the options that excite was given.");
    if (speakers.empty()) {
        std::vector<int> inputs;
        for (const Placement& placement : take.microphones)
            inputs.push_back(placement.input);
        const Cabin cabin =
            (device ? planForDevice(*device, outputs, inputs) : planForChannels(outputs, inputs))
                .cabin;
        plan.cabin = arguments.has("positions") ? Cabin{cabin.speakers, {}, {}} : cabin;
    } else if (outputs != speakers) {
        throw Error("The project has speakers " + listText(speakers).toStdString() + ".",
                    "Leave --outputs out, or start a new project for other speakers.");
    }
    // A safe band that is guessed from a name or a role was not in the test file.
    plan.testFileBands.merge(safeBandsOf(plan.cabin));
    for (const auto& [speaker, name] : arguments.numberedTexts("speaker-name"))
        plan.cabin.speakers[plan.cabin.speakerIndex(speaker)].rename(name.toStdString());
    for (const auto& [speaker, band] : overlaySpeakerDescriptions(plan.cabin, arguments))
        plan.testFileBands[speaker] = band;
}

/// Throws an Error if the test file lacks something that the options or the project ask for.
void adoptSpeakers(MeasurePlan& plan, const Arguments& arguments, const TestFileLabel& label) {
    if (!hasSpeakersOf(plan, label))
        throw Error("The project has speakers " +
                        listText(speakersIn(safeBandsOf(plan.cabin))).toStdString() +
                        ", but the test file plays " +
                        listText(speakersIn(label.safeBands)).toStdString() + ".",
                    "Record the project's own test file, or start a new project.");
    requireBandsPlayed(plan, label, arguments.has("outputs") || continuesProject(arguments));
    const TakeSettings chosen = plan.settings;
    adoptTestFile(plan, label);
    plan.settings = chosen;
}

std::vector<int> numbersOf(const PlannedTake& take, int Placement::*field) {
    std::vector<int> numbers;
    for (const Placement& placement : take.microphones)
        numbers.push_back(placement.*field);
    return numbers;
}

/// The take that was planned for these positions, or else the first that is still to do.
const PlannedTake* plannedTake(const Project& project, const MeasurePlan& plan,
                               const std::vector<int>& positions) {
    for (const PlannedTake& take : plan.takes) {
        std::vector<int> own = numbersOf(take, &Placement::position);
        std::ranges::sort(own);
        const auto isMeasured = [&](int position) { return project.hasMeasured(position); };
        if (positions.empty() ? !std::ranges::all_of(own, isMeasured) : own == positions)
            return &take;
    }
    return nullptr;
}

std::vector<int> chooseInputs(const Arguments& arguments, const MeasurePlan& plan,
                              int recordedChannels) {
    if (arguments.has("inputs"))
        return parseList(arguments.text("inputs"), "--inputs");
    std::vector<int> inputs;
    const Timing& timing = plan.settings.timing;
    for (int channel = 1; channel <= recordedChannels; ++channel)
        if (timing.mode != TimingMode::Loopback || channel != timing.loopbackInput)
            inputs.push_back(channel);
    if (recordedChannels == 0 && !plan.takes.empty())
        inputs = numbersOf(plan.takes.back(), &Placement::input);
    if (inputs.empty() && recordedChannels > 0)
        throw Error("The recording holds the loopback alone.", "Record a microphone beside it.");
    if (inputs.empty())
        throw UsageError("--inputs LIST is missing.");
    return inputs;
}

PlannedTake placeInputs(const std::vector<int>& inputs, const std::vector<int>& positions,
                        const Cabin& cabin) {
    if (!positions.empty() && positions.size() != inputs.size())
        throw UsageError(QString("The take has %1 inputs and %2 positions. Give --inputs and "
                                 "--positions as many numbers.")
                             .arg(inputs.size())
                             .arg(positions.size()));
    PlannedTake take;
    for (int index = 0; index < std::ssize(inputs); ++index) {
        const int next =
            cabin.positions.empty() ? inputs[index] : cabin.positions.back().number + 1 + index;
        take.microphones.push_back({inputs[index], positions.empty() ? next : positions[index]});
    }
    return take;
}

/// How many of a recording's channels to use if --inputs does not say. A phone's stereo counts as
/// one, unless the loopback, the positions or the last take need two.
int channelsToUse(const Recording& recording, const Arguments& arguments, const MeasurePlan& plan) {
    const bool needsTwo =
        plan.settings.timing.mode == TimingMode::Loopback ||
        (arguments.has("positions")
             ? parseList(arguments.text("positions"), "--positions").size() > 1
             : !plan.takes.empty() && plan.takes.back().microphones.size() > 1 &&
                   recording.soleMicrophone && recording.soleMicrophone->otherIsEmpty);
    return recording.soleMicrophone && !needsTwo ? 1 : int(recording.audio.channels.size());
}

/// Which input stands where. `recordedChannels` is 0 when a device is used.
/// Throws an Error if it would replace a position without --redo.
PlannedTake chooseMicrophones(const Arguments& arguments, const Project& project,
                              const MeasurePlan& plan, int recordedChannels) {
    const bool redo = arguments.has("redo");
    const QString option = redo ? "redo" : "positions";
    const auto positions = arguments.has(option) ? parseList(arguments.text(option), "--" + option)
                                                 : std::vector<int>();
    const PlannedTake* planned = plannedTake(project, plan, positions);
    const PlannedTake take =
        planned && !arguments.has("inputs")
            ? *planned
            : placeInputs(chooseInputs(arguments, plan, recordedChannels),
                          planned && positions.empty() ? numbersOf(*planned, &Placement::position)
                                                       : positions,
                          plan.cabin);

    for (const Placement& placement : take.microphones) {
        const std::string number = std::to_string(placement.position);
        if (project.hasMeasured(placement.position) && !redo)
            throw Error("Position " + number + " is already measured.",
                        "Choose another number, or replace it with --redo " + number + ".");
        if (!project.hasMeasured(placement.position) && redo)
            throw Error("Position " + number + " has not been measured.",
                        "Add it with --add --positions " + number + ".");
    }
    return take;
}

void chooseCalibrations(TakeSettings& settings, const Arguments& arguments,
                        const PlannedTake& take) {
    const int onlyInput = take.microphones.size() == 1 ? take.microphones.front().input : 0;
    for (const auto& [input, path] : arguments.numberedTexts("calibration", onlyInput)) {
        if (std::ranges::count(take.microphones, input, &Placement::input) == 0)
            throw UsageError(
                QString("--calibration names input %1, which is not recorded.").arg(input));
        if (path == "none")
            settings.calibrations.erase(input);
        else
            settings.calibrations[input] = readCurve(path).levels;
    }
}

void warnOfChanges(Report& report, const Project& project, MeasurePlan plan) {
    // The options may rearrange seats and takes, so those changes need no warning.
    plan.takes = project.plan().takes;
    plan.cabin.positions = project.cabin().positions;
    if (const Mismatch mismatch = mismatchOf(project, plan))
        report.warnAhead("Changed since the earlier takes: " + mismatch.changes.join(", ") +
                         ". They stay as they were measured. If a microphone, a volume or a gain "
                         "differs, their levels will not match: measure them again with --redo.");
}

Report runMeasure(const Arguments& arguments) {
    checkUsage(arguments);
    checkCabinOptions(arguments);
    const QString path = projectOutput(arguments);
    const bool continues = continuesProject(arguments);
    Project project = continues ? loadProject(path, showProgress("Reading")) : Project();
    const qsizetype replaced = continues ? 0 : takesToReplace(arguments, path);

    MeasurePlan plan = project.plan();
    overlaySignal(plan.settings, arguments);
    auto device = chooseDevice(plan, arguments);
    Recording recording = device ? Recording() : readRecording(arguments.text("recording"));
    if (recording.label)
        adoptSignal(plan.settings, arguments, *recording.label);
    const bool simulated = device ? device->info().simulated : recording.audio.simulated;
    if (project.measurement && project.isSimulated() != simulated)
        throw Error("Simulated and real takes cannot share a project.", "Start a new project.");
    const PlannedTake planned =
        chooseMicrophones(arguments, project, plan, channelsToUse(recording, arguments, plan));
    chooseSpeakers(plan, arguments, device.get(), planned, recording.label);
    if (recording.label)
        adoptSpeakers(plan, arguments, *recording.label);
    device.reset(); // the take opens it again
    chooseCalibrations(plan.settings, arguments, planned);
    const std::size_t index = planTake(plan, planned);
    for (const SeatGroup& seat : givenSeats(arguments))
        joinSeat(plan.cabin, seat);

    Report report;
    report.labelSimulated(simulated);
    warnOfChanges(report, project, plan);
    if (arguments.has("recording"))
        reportTestFile(report, arguments, recording);
    if (!arguments.has("inputs") || planned.microphones.size() > 1)
        if (const QString said = useSoleMicrophone(recording, plan, planned); !said.isEmpty())
            report.note(said + " --inputs chooses among its audio channels.");
    const TakeResult take =
        arguments.has("recording")
            ? takeFromRecording(std::move(recording), plan, index, showProgress("Processing"))
            : measureTake(plan, index, showProgress("Measuring"));
    reportTake(report, take.report);
    if (take.report.verdict == Verdict::Refused)
        return report;

    if (std::ranges::any_of(project.tunes(), [](const Tune& tune) { return bool(tune.filters); }))
        report.note("The filters were for the earlier measurement, and are gone. Design again.");
    if (replaced > 0)
        report.note("This replaces the take that was in " + path + ". --add keeps earlier takes.");
    project.addTake(plan, take);
    reportMeasurement(report, *project.measurement);
    reportTakes(report, project);
    saveAndReport(report, project, path);
    return report;
}

} // namespace

Command measureCommand() {
    Options options{
        {"o", "PROJECT", "The project to save, such as car.evenseat.", Option::Required},
        {"device", "NAME", "What plays and records: a name from the command devices."},
        {"input-device", "NAME", "What records, if that is another device."},
        {"port", "PATH", "A board that routes output 1 to each speaker in turn, or none."},
        {"recording", "TAKE.wav",
         "In place of a device: a recording of the file from excite, which states its own "
         "options."},
        {"outputs", "LIST", "The outputs to play; each is the speaker of that number."},
        {"inputs", "LIST", "The inputs to record. Default for a recording: each microphone in it."},
        {"positions", "LIST",
         "Where the inputs stand, in rising order. Default: their own numbers, or with --add the "
         "next ones."},
        {"seats", "GROUPS", "Such as Driver=1-2/Rear=3. A seat of that name is joined."},
        {"add", "", "Adds a take to PROJECT. Options that are not given stay as they were there."},
        {"redo", "LIST", "Likewise, but measures these positions again."},
        {"replace", "", "Starts PROJECT again even if it holds several takes."},
        {"speaker-name", "N=NAME", "Repeat it for more speakers.", Option::Repeatable},
        {"calibration", "[N=]FILE",
         "The calibration file of the microphone on input N, or none. Repeat it for more.",
         Option::Repeatable}};
    std::ranges::copy(signalOptions(), std::back_inserter(options));
    return {.name = "measure",
            .summary = "Measures each speaker in turn at the microphones, and judges the take.",
            .options = options,
            .run = runMeasure};
}

} // namespace evenseat::cli
