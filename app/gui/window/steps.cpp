#include "app/gui/window/steps.h"

#include "app/gui/analyze/analyze_page.h"
#include "app/gui/design/design_page.h"
#include "app/gui/measure/measure_page.h"
#include "app/gui/push/push_step.h"
#include "app/gui/verify/verify_page.h"
#include "app/workflow/workspace.h"
#include "core/verify/upper_range.h"

namespace evenseat {

namespace {

class Steps {
    Q_DECLARE_TR_FUNCTIONS(Steps)

public:
    static StepSummary measure(const Workspace& workspace) {
        if (workspace.measuring.isMeasuring())
            return {tr("Measuring…"), Tone::Accent};
        const Measurement* measurement = workspace.session.measurement();
        if (!measurement)
            return {tr("Start here")};
        if (workspace.measuring.isInterrupted())
            return {tr("%1 of %2 takes")
                        .arg(workspace.measuring.finishedTakes())
                        .arg(workspace.measuring.plan().takes.size()),
                    Tone::Caution};
        const auto speakers = measurement->cabin.speakers.size();
        const auto seats = measurement->cabin.seats.size();
        return {tr("%1, %2").arg(speakers == 1 ? tr("1 speaker") : tr("%1 speakers").arg(speakers),
                                 seats == 1 ? tr("1 seat") : tr("%1 seats").arg(seats)),
                Tone::Good};
    }

    static StepSummary analyze(const Workspace& workspace) {
        const Session& session = workspace.session;
        const StepStatus status = session.analysisStatus();
        // Picks follow a drag too quickly for their work to be worth a flicker.
        if (!session.pickAnalysis() || status.state == StepStatus::State::Cancelled)
            return unfinished(session, status);
        const auto picks = session.settings().picksHz.size();
        if (picks == 0)
            return {tr("No picks yet")};
        if (pickUseOf(session.settings()) == PickUse::Ignored)
            return {tr("Picks not used"), Tone::Caution};
        return {picks == 1 ? tr("1 pick") : tr("%1 picks").arg(picks), Tone::Good};
    }

    static StepSummary design(const Workspace& workspace) {
        const Session& session = workspace.session;
        if (!session.currentFilters())
            return unfinished(session, session.designStatus());
        const Assessment& assessment = session.design()->assessment;
        return {tr("Expected %L1 → %L2 dB")
                    .arg(assessment.designed.before.deviationDb, 0, 'f', 1)
                    .arg(assessment.expected.score.deviationDb, 0, 'f', 1),
                assessment.worseSeats.empty() && assessment.warnings.empty() &&
                        assessment.flaws.empty()
                    ? Tone::Good
                    : Tone::Caution};
    }

    static StepSummary push(const Workspace& workspace) {
        const BoardControl& board = workspace.board;
        const Filters* filters = workspace.session.currentFilters();
        if (board.activity() == BoardControl::Activity::Pushing)
            return {tr("Pushing…"), Tone::Accent};
        if (filters && !filters->processor.empty() && !board.state() && board.error().isEmpty())
            return {tr("Enter it in your DSP")};
        if (!board.error().isEmpty())
            return {tr("Needs attention"), Tone::Bad};
        if (!board.state() && workspace.player.current() == Player::Processor)
            return {tr("For a car processor")};
        if (!board.state() && workspace.player.current() == Player::Convolver)
            return {tr("Export for a convolver")};
        if (!board.state())
            return {tr("No board connected")};
        if (const std::vector<TuneState>& tunes = workspace.session.tunes(); tunes.size() > 1) {
            const auto held = std::ranges::count_if(tunes, [&](const TuneState& tune) {
                return workspace.pushingAll.holding(tune) >= PushAllControl::Holding::Stored;
            });
            return {tr("%1 of %2 tunes pushed").arg(held).arg(tunes.size()),
                    held == std::ssize(tunes) ? Tone::Good : Tone::Quiet};
        }
        if (filters && board.holds(*filters))
            return {tr("On the board"), Tone::Good};
        return {tr("Not pushed yet")};
    }

    static StepSummary verify(const Workspace& workspace) {
        const VerifyControl& verifying = workspace.verifying;
        if (workspace.analyzer.isRunning())
            return {tr("Analyzer running"), Tone::Accent};
        if (verifying.isVerifying())
            return {tr("Verifying…"), Tone::Accent};
        if (!verifying.error().isEmpty())
            return {tr("Needs attention"), Tone::Bad};
        if (!verifying.stored())
            return {tr("Not verified yet")};
        if (verifying.isStale())
            return {tr("Stale: verify again"), Tone::Caution};
        const Verification& verification = verifying.stored()->verification;
        if (verification.upperDifferenceDb > upperAgreementDb)
            return {tr("Differs above the bass"), Tone::Caution};
        return {(verification.agrees ? tr("Agrees to %L1 dB") : tr("Differs by %L1 dB"))
                    .arg(verification.differenceDb, 0, 'f', 1),
                verification.agrees ? Tone::Good : Tone::Caution};
    }

private:
    static StepSummary unfinished(const Session& session, const StepStatus& status) {
        switch (status.state) {
        case StepStatus::State::Working:
            return {tr("Working…"), Tone::Accent};
        case StepStatus::State::Failed:
            return {tr("Needs attention"), Tone::Bad};
        case StepStatus::State::Cancelled:
            return {tr("Cancelled"), Tone::Caution};
        default:
            return {session.measurement() ? tr("Needs the analysis") : tr("Needs a measurement")};
        }
    }
};

const Step table[] = {
    {"measureStep", QT_TRANSLATE_NOOP("Steps", "Measure"),
     QT_TRANSLATE_NOOP("Steps", "Measure the way from each speaker to each seat."),
     [](Workspace& workspace) -> QWidget* { return new MeasurePage(workspace); }, Steps::measure,
     [](const Session&) { return Readiness(); }},
    {"analyzeStep", QT_TRANSLATE_NOOP("Steps", "Analyze and pick"),
     QT_TRANSLATE_NOOP("Steps", "Pick the frequencies at which the seats are hard to even out."),
     [](Workspace& workspace) -> QWidget* { return new AnalyzePage(workspace.session); },
     Steps::analyze, Readiness::toUseMeasurement},
    {"designStep", QT_TRANSLATE_NOOP("Steps", "Design"),
     QT_TRANSLATE_NOOP("Steps", "Set the filters' limits and see what each seat will hear."),
     [](Workspace& workspace) -> QWidget* { return new DesignPage(workspace.session); },
     Steps::design, Readiness::toUseMeasurement},
    {"pushStep", QT_TRANSLATE_NOOP("Steps", "Push"),
     QT_TRANSLATE_NOOP("Steps", "Get the filters to the board, a car processor or a convolver."),
     newPushStep, Steps::push, Readiness::toUseFilters},
    {"verifyStep", QT_TRANSLATE_NOOP("Steps", "Verify"),
     QT_TRANSLATE_NOOP("Steps", "Measure through the filters, and compare with the prediction."),
     [](Workspace& workspace) -> QWidget* { return new VerifyPage(workspace); }, Steps::verify,
     Readiness::toUseFilters},
};

} // namespace

std::span<const Step> steps() {
    return table;
}

} // namespace evenseat
