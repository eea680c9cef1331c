#include "app/workflow/session.h"

#include "app/formats/project/project_file.h"
#include "app/project/seats.h"
#include "app/project/tunes.h"
#include "app/workflow/design_chain.h"
#include "app/workflow/edit_history.h"
#include "core/analysis/speaker_checks.h"
#include "core/base/error.h"

#include <QEventLoop>
#include <QThreadPool>

#include <future>

namespace evenseat {

namespace {

/// Whether what was chosen and picked for `before` still makes sense. Names do not matter.
bool extends(const Measurement& now, const Measurement& before) {
    return now.origin == before.origin &&
           std::ranges::equal(now.cabin.speakers, before.cabin.speakers, {}, &Speaker::number,
                              &Speaker::number) &&
           std::ranges::includes(now.cabin.positions, before.cabin.positions, {}, &Position::number,
                                 &Position::number);
}

bool keepsSeats(const Cabin& now, const Cabin& before) {
    return std::ranges::all_of(before.positions, [&](const Position& position) {
        return now.positions[now.positionIndex(position.number)].seat == position.seat;
    });
}

/// Clears the settings that were chosen for another car.
void forgetCabin(Tune& tune) {
    tune.settings.speakers.clear();
    tune.settings.positions.clear();
    tune.settings.picksHz.clear();
    tune.settings.checkPositions.clear();
    forgetSeats(tune);
}

int countDesigned(const Project& project) {
    int count = project.filters ? 1 : 0;
    for (const auto& other : project.otherTunes)
        count += other->filters ? 1 : 0;
    return count;
}

} // namespace

struct Session::Data {
    explicit Data(const std::function<void()>& chainChanged) : chain(chainChanged) {
        saving.setMaxThreadCount(1); // so that the latest save is the last to be written
    }

    Pace pace() const {
        if (paused)
            return Pace::Paused;
        return history.isGrouping() ? Pace::LetFinish : Pace::Restart;
    }

    /// Stored filters keep the band that they were designed for.
    void followSpeakersWithBand() {
        const BassResponses* bass = chain.bassOf(history.project());
        if (!bass)
            return;
        for (Tune& tune : history.project().tunes()) {
            try {
                if (!tune.filters && fitDefaultBand(tune.settings, *bass))
                    history.attach(tune);
            } catch (const Error&) {
                continue; // the tune's design reports the same fault
            }
        }
    }

    void attachNewFilters() {
        std::vector<Tune> tunes = history.project().tunes();
        for (std::size_t index = 0; index < tunes.size(); ++index)
            if (const auto& design = chain.tunes()[index].design; design && !tunes[index].filters) {
                tunes[index].filters = design->filters;
                history.attach(tunes[index]);
            }
    }

    EditHistory history;
    DesignChain chain;
    QString path;
    std::uint64_t savedRevision = history.revision();
    int savedDesigns = maxTunes; ///< filters that come after a save are worth another
    StoredVerifications savedVerifications;
    bool paused = false;
    bool following = false;
    std::uint64_t opensAndSaves = 0;
    QThreadPool saving;

    /// The state as of the last signals, so that each is emitted only for a change.
    struct Announced {
        std::shared_ptr<const Measurement> measurement;
        DesignSettings settings;
        ChainResults results;
        std::tuple<StepStatus, StepStatus, const Filters*> status;
        std::vector<TuneState> tunes;
        std::uint64_t revision = 0;
        std::tuple<std::uint64_t, QString, bool, StoredVerifications> history;
    } announced;
};

Session::Session(QObject* parent)
    : QObject(parent), data_(std::make_unique<Data>([this] { refresh(); })) {}

Session::~Session() = default;

void Session::open(const Project& project, const QString& path) {
    data_->history.reset(project);
    ++data_->opensAndSaves;
    data_->path = path;
    data_->savedRevision = data_->history.revision();
    data_->savedDesigns = maxTunes;
    data_->savedVerifications = project.verifications;
    resume();
}

const Project& Session::project() const {
    return data_->history.project();
}

const QString& Session::path() const {
    return data_->path;
}

bool Session::isModified() const {
    return data_->history.revision() != data_->savedRevision ||
           project().verifications != data_->savedVerifications ||
           countDesigned(project()) > data_->savedDesigns;
}

void Session::save(const QString& path) {
    const Project project = data_->history.project();
    const std::uint64_t revision = data_->history.revision();
    const std::uint64_t number = ++data_->opensAndSaves;

    // Callers need the outcome, as before closing; but events go on, so that Stop stays in reach.
    const auto write =
        std::make_shared<std::packaged_task<void()>>([&] { saveProject(project, path); });
    std::future<void> written = write->get_future();
    const std::shared_ptr<QEventLoop> waiting(new QEventLoop,
                                              [](QObject* loop) { loop->deleteLater(); });
    data_->saving.start([write, waiting] {
        (*write)();
        QMetaObject::invokeMethod(waiting.get(), &QEventLoop::quit, Qt::QueuedConnection);
    });
    waiting->exec();
    written.get();

    if (number != data_->opensAndSaves)
        return;
    data_->path = path;
    data_->savedRevision = revision;
    data_->savedDesigns = countDesigned(project);
    data_->savedVerifications = project.verifications;
    refresh();
}

const Measurement* Session::measurement() const {
    return data_->history.project().measurement.get();
}

const DesignSettings& Session::settings() const {
    return data_->announced.settings;
}

void Session::setSettings(const DesignSettings& settings, const QString& what) {
    if (settings == this->settings())
        return;
    Project next = project();
    next.settings = settings;
    next.filters.reset();
    edit(std::move(next), what);
}

void Session::setMeasurement(std::shared_ptr<const Measurement> measurement, const QString& what) {
    setMeasured({.measurement = std::move(measurement)}, what);
}

void Session::setMeasured(Project measured, const QString& what) {
    measured.setTunes(project().tunes(), currentTune().id);
    measured.verifications = project().verifications;
    if (!measured.measurement || !measurement() ||
        !extends(*measured.measurement, *measurement())) {
        measured.verifications.clear();
        measured.changeEveryTune(forgetCabin);
    } else if (!keepsSeats(measured.measurement->cabin, measurement()->cabin)) {
        measured.changeEveryTune(forgetSeats);
    }
    // A speaker's limits protect it, so they are kept while the speaker is there.
    if (measured.measurement)
        measured.changeEveryTune([&](Tune& tune) {
            std::erase_if(tune.settings.speakerSettings, [&](const auto& own) {
                return std::ranges::count(measured.measurement->cabin.speakers, own.first,
                                          &Speaker::number) == 0;
            });
        });
    measured.dropFilters();
    // A take may end during a drag, and must still be an undo step of its own.
    data_->history.endGroup();
    edit(std::move(measured), what);
}

void Session::editCabin(const std::function<void(Cabin&)>& change, const QString& what) {
    Project next = project();
    Cabin cabin = next.cabin();
    change(cabin);
    if (cabin == next.cabin())
        return;
    next.setCabin(std::move(cabin));
    setMeasured(std::move(next), what);
}

const std::vector<TuneState>& Session::tunes() const {
    return data_->announced.tunes;
}

void Session::editTunes(const std::function<void(Project&)>& change, const QString& what) {
    Project next = project();
    change(next);
    if (next.tune == currentTune() && next.tunes() == project().tunes())
        return;
    data_->history.endGroup();
    edit(std::move(next), what);
}

void Session::edit(Project project, const QString& what) {
    data_->history.add(std::move(project), what);
    resume();
}

void Session::storeVerification(const std::shared_ptr<const StoredVerification>& verification) {
    data_->history.attach(verification);
    refresh();
}

void Session::beginDrag() {
    data_->history.beginGroup();
}

void Session::endDrag() {
    data_->history.endGroup();
    refresh();
}

QString Session::undoText() const {
    return data_->history.undoText();
}

QString Session::redoText() const {
    return data_->history.redoText();
}

void Session::undo() {
    data_->history.undo();
    resume();
}

void Session::redo() {
    data_->history.redo();
    resume();
}

const Analysis* Session::analysis() const {
    const auto& result = data_->announced.results.analysis;
    return result ? &result->analysis : nullptr;
}

const Prediction* Session::unequalized() const {
    const auto& result = data_->announced.results.analysis;
    return result ? &result->unequalized : nullptr;
}

const PickAnalysis* Session::pickAnalysis() const {
    return data_->announced.results.picks.get();
}

const DesignResult* Session::design() const {
    return data_->announced.results.design.get();
}

const PickEffects* Session::pickEffects() const {
    return data_->announced.results.pickEffects.get();
}

const Filters* Session::currentFilters() const {
    return designStatus().state == StepStatus::State::Current ? &design()->filters : nullptr;
}

StepStatus Session::analysisStatus() const {
    return data_->chain.analysisStatus();
}

StepStatus Session::designStatus() const {
    return data_->chain.designStatus();
}

bool Session::isWorking() const {
    return analysisStatus().state == StepStatus::State::Working ||
           std::ranges::any_of(tunes(), [](const TuneState& tune) {
               return tune.status.state == StepStatus::State::Working;
           });
}

void Session::cancel() {
    data_->paused = true;
    refresh();
}

void Session::resume() {
    data_->paused = false;
    refresh();
}

void Session::refresh() {
    // Starting and cancelling jobs calls back here.
    if (std::exchange(data_->following, true))
        return;
    EditHistory& history = data_->history;
    data_->followSpeakersWithBand();
    data_->chain.follow(history.project(), history.revision(), data_->pace());
    data_->following = false;

    // All is brought up to date before the first signal, since a slot may read any of it.
    const Data::Announced before = data_->announced;
    data_->announced.measurement = history.project().measurement;
    data_->announced.settings = history.project().settings;
    data_->announced.results = data_->chain.results();
    data_->announced.tunes = data_->chain.tunes();
    data_->announced.revision = history.revision();
    data_->attachNewFilters();
    data_->announced.status = {analysisStatus(), designStatus(), currentFilters()};
    data_->announced.history = {history.revision(), path(), isModified(), project().verifications};
    const Data::Announced now = data_->announced;

    if (now.measurement != before.measurement)
        emit measurementChanged();
    if (now.settings != before.settings)
        emit settingsChanged();
    if (now.results.analysis != before.results.analysis)
        emit analysisChanged();
    if (now.results.picks != before.results.picks)
        emit pickAnalysisChanged();
    if (now.results.design != before.results.design)
        emit designChanged();
    if (now.results.pickEffects != before.results.pickEffects)
        emit pickEffectsChanged();
    if (now.status != before.status || now.tunes != before.tunes)
        emit statusChanged();
    if (now.history != before.history)
        emit historyChanged();
    if (now.revision != before.revision)
        emit edited();
}

} // namespace evenseat
