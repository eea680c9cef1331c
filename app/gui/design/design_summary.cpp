#include "app/gui/design/design_summary.h"

#include "app/gui/results/wording.h"
#include "app/workflow/session.h"

#include <QGridLayout>

namespace evenseat {
namespace {

struct LeadingFigure {
    QString title;
    QString value;
    QString explanation;
};

QString beforeAndExpected(double beforeDb, double expectedDb) {
    return QString("%L1 → %2").arg(beforeDb, 0, 'f', 1).arg(Wording::db(expectedDb));
}

std::vector<LeadingFigure> leadingFigures(const Assessment& assessment) {
    const Score& before = assessment.designed.before;
    const Score& expected = assessment.expected.score;
    std::vector<LeadingFigure> figures;
    if (const std::optional<CarPrediction>& car = assessment.car)
        for (const CarFigure& figure : carFigures)
            if (const std::optional<double> value = car->expected.*figure.value)
                figures.push_back(
                    {DesignSummary::tr("%1, focus seat").arg(figure.title),
                     beforeAndExpected((car->before.*figure.value).value_or(0), *value),
                     figure.explanation});
    const auto add = [&](double Score::*value, const QString& title, const QString& text) {
        figures.push_back(
            {title, text,
             std::ranges::find(scoreFigures, value, &ScoreFigure::value)->explanation});
    };
    add(&Score::deviationDb, DesignSummary::tr("Bass deviation"),
        beforeAndExpected(before.deviationDb, expected.deviationDb));
    add(&Score::worstDb, DesignSummary::tr("Worst position"),
        beforeAndExpected(before.worstDb, expected.worstDb));
    add(&Score::bassLossDb, DesignSummary::tr("Bass loss"), Wording::db(expected.bassLossDb));
    return figures;
}

void enlargeAndEmbolden(QLabel& label) {
    QFont font = label.font();
    font.setBold(true);
    font.setPointSizeF(1.2 * font.pointSizeF());
    label.setFont(font);
}

} // namespace

DesignVerdict designVerdict(const Assessment& assessment) {
    constexpr double unevenAboveDb = 2;
    constexpr double worstUnevenAboveDb = 3;
    const std::optional<CarPrediction>& car = assessment.car;
    const Score& bass = assessment.expected.score;
    const double gainedDb = car ? car->before.toneDb.value_or(0) - car->expected.toneDb.value_or(0)
                                : assessment.designed.before.deviationDb - bass.deviationDb;
    if (!assessment.warnings.empty() || !assessment.worseSeats.empty())
        return {DesignSummary::tr("Doubtful: read the warning before you play this."),
                Tone::Caution};
    if (!(gainedDb > worseByDb))
        return {DesignSummary::tr("Expect no improvement from these filters."), Tone::Caution};
    if (car && std::ranges::any_of(carFigures, [&](const CarFigure& figure) {
            return figure.isPoor(car->expected);
        }))
        return {DesignSummary::tr("Better, but tone or balance will vary as the head moves."),
                Tone::Caution};
    if (bass.deviationDb > unevenAboveDb || bass.worstDb > worstUnevenAboveDb)
        return {DesignSummary::tr("Better, but the bass will still be uneven."), Tone::Caution};
    if (!assessment.flaws.empty())
        return {DesignSummary::tr("Better, but with a flaw that you may hear."), Tone::Caution};
    return {car ? DesignSummary::tr("Good: expect even bass, and a true tone at the focus seat.")
                : DesignSummary::tr("Good: expect even bass at the seats designed for."),
            Tone::Good};
}

DesignSummary::DesignSummary(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), words_(new ToneLabel) {
    words_->setObjectName("designVerdict");
    enlargeAndEmbolden(*words_);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(4, 0, 12, 0);
    grid->setHorizontalSpacing(20);
    grid->setVerticalSpacing(0);
    grid->addWidget(words_, 0, 0, 2, 1);
    grid->setColumnStretch(0, 1);
    for (int index = 0; index < std::ssize(values_); ++index) {
        grid->addWidget(titles_[index] = new QLabel, 0, index + 1);
        grid->addWidget(values_[index] = new QLabel, 1, index + 1);
        values_[index]->setObjectName(QString("verdictFigure%1").arg(index + 1));
        enlargeAndEmbolden(*values_[index]);
    }
    connect(&session, &Session::designChanged, this, &DesignSummary::showVerdict);
    connect(&session, &Session::statusChanged, this, &DesignSummary::showVerdict);
    showVerdict();
}

void DesignSummary::showVerdict() {
    const DesignResult* design = session_.measurement() ? session_.design() : nullptr;
    const bool isCurrent = design && session_.designStatus().state == StepStatus::State::Current;
    const DesignVerdict verdict =
        isCurrent ? designVerdict(design->assessment) : DesignVerdict{Wording::noDesign(session_)};
    words_->say(verdict.words, verdict.tone);
    std::vector<LeadingFigure> figures;
    if (design)
        figures = leadingFigures(design->assessment);
    figures.resize(values_.size());
    for (std::size_t index = 0; index < values_.size(); ++index) {
        titles_[index]->setText(figures[index].title);
        titles_[index]->setToolTip(figures[index].explanation);
        values_[index]->setText(figures[index].value);
        values_[index]->setToolTip(tr("Without filters, and as expected with them."));
        values_[index]->setEnabled(isCurrent);
    }
}

} // namespace evenseat
