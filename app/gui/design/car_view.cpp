#include "app/gui/design/car_view.h"

#include "app/formats/export/channel_sheet.h"
#include "app/gui/design/channel_editor.h"
#include "app/gui/design/channel_tables.h"
#include "app/gui/design/tuned_sound.h"
#include "app/gui/results/card.h"
#include "app/gui/results/figure_table.h"
#include "app/gui/results/notice.h"
#include "app/gui/results/wording.h"
#include "app/workflow/live_control.h"
#include "app/workflow/session.h"
#include "plots/charts/tuning_plot.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QSplitter>
#include <QTabWidget>

namespace evenseat {
namespace {

FigureTable* newCarTable(const char* name, const QString& title, const QStringList& headings) {
    std::vector<FigureTable::Column> columns;
    for (const QString& heading : headings)
        columns.push_back({heading});
    auto* table = new FigureTable(title, columns);
    table->setObjectName(name);
    for (int column = 1; column < table->columnCount(); ++column)
        table->horizontalHeader()->setSectionResizeMode(column, QHeaderView::ResizeToContents);
    table->horizontalHeader()->setMinimumSectionSize(table->fontMetrics().averageCharWidth() * 11);
    return table;
}

QStringList carSeatHeadings() {
    QStringList headings{CarView::tr("Seat, at the microphone")};
    for (const CarFigure& figure : carFigures)
        if (figure.differsBySeat)
            headings << CarView::tr("%1 before").arg(figure.title) << CarView::tr("After");
    return headings;
}

std::vector<FigureTable::Row> sheetRows(const SheetTable& sheet) {
    std::vector<FigureTable::Row> rows;
    for (const SheetRow& row : sheet.rows)
        rows.push_back({.cells = row.cells, .speaker = row.speaker});
    return rows;
}

std::vector<FigureTable::Row> junctionRows(const CarPrediction& car, const Cabin& cabin) {
    std::vector<FigureTable::Row> rows;
    for (const JunctionScore& junction : car.junctions)
        rows.push_back(
            {.cells = {QString::fromStdString(junctionLabel(junction, cabin)),
                       QLocale().toString(junction.hz(), 'f', 0),
                       Wording::db(junction.lossBeforeDb), Wording::db(junction.lossAfterDb)},
             .explanation = junctionExplanation});
    return rows;
}

std::vector<FigureTable::Row> carSeatRows(const CarPrediction& car, const Cabin& cabin) {
    constexpr int toneAfterColumn = 2;
    std::vector<FigureTable::Row> rows;
    for (const CarSeatScore& seat : car.seats) {
        const QString name = QString::fromStdString(cabin.seatLabel(seat.seat));
        QStringList cells{seat.atCheckingPositions ? CarView::tr("Check: %1").arg(name) : name};
        for (const CarFigure& figure : carFigures)
            if (figure.differsBySeat)
                cells << Wording::score(figure, seat.before) << Wording::score(figure, seat.after);
        rows.push_back({.cells = cells,
                        .seat = seat.seat,
                        .warnedColumn = hasWorseTone(seat) ? toneAfterColumn : -1});
    }
    return rows;
}

QString choicesText(const std::vector<DesignChoice>& choices) {
    QStringList doubtful;
    QStringList sure;
    for (const DesignChoice& choice : choices) {
        const QString text = QString::fromStdString(choice.text);
        if (choice.doubtful)
            doubtful << CarView::tr("DOUBTFUL: %1").arg(text);
        else
            sure << text;
    }
    return (doubtful + sure).join("\n\n");
}

/// Seat 0 stands for the focus.
std::vector<int> shownPositions(const Cabin& cabin, const DesignSettings& settings, int seat) {
    std::vector<int> positions;
    for (const Position& position : cabin.positions)
        if (position.seat == seat)
            positions.push_back(position.number);
    return positions.empty() ? focusPositions(cabin, settings) : positions;
}

bool playsInView(const CarPrediction& car, int speaker, CarPlot::View view) {
    const auto own = std::ranges::find(car.speakers, speaker, &SpeakerCurves::speaker);
    return own != car.speakers.end() && (view == CarPlot::View::Sides || own->isFedBy[int(view)]);
}

constexpr int bandsTab = 1;

} // namespace

CarView::CarView(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), editor_(new ChannelEditor(session, this)),
      plot_(new TuningPlot), seat_(new QComboBox), side_(new QComboBox),
      plotCard_(new Card(tr("What a seat hears"),
                         tr("Predicted with the filters, and smoothed over 1/6 octave. Squares are "
                            "the chosen speaker's crossovers, and circles its EQ bands."),
                         plot_)),
      details_(new QTabWidget), choices_(new QPlainTextEdit),
      filters_(newCarTable("carFilters", tr("All filters"), eqTable({}, {}).headings)),
      junctions_(newCarTable("carJunctions", tr("Cancellation"),
                             {tr("Crossover, at the focus seat (0 dB or less is no cancellation)"),
                              tr("Centre, Hz"), tr("Before"), tr("After")})),
      seats_(newCarTable("carSeats", tr("Seats"), carSeatHeadings())) {
    plot_->setObjectName("carPlot");
    seat_->setObjectName("carSeat");
    seat_->setAccessibleName(tr("Seat"));
    seat_->setToolTip(tr("The seat whose sound is shown."));
    seat_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    seat_->setMinimumContentsLength(14);
    side_->setObjectName("carSide");
    side_->setAccessibleName(tr("Curves"));
    side_->setToolTip(tr("One side's speakers with their sum, or the sums of both sides."));
    side_->addItems({tr("Left speakers"), tr("Right speakers"), tr("Left and right")});
    plotCard_->addControl(seat_);
    plotCard_->addControl(side_);
    makeDetails();

    auto* refusal = new Notice(Notice::Tone::Warning);
    refusal->setObjectName("channelRefusal");
    auto* split = new QSplitter(Qt::Vertical);
    split->setChildrenCollapsible(false);
    split->addWidget(plotCard_);
    split->addWidget(details_);
    split->setSizes({1300, 1000});
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(split, 1);
    column->addWidget(refusal);

    connect(seat_, &QComboBox::activated, this, &CarView::loadSeat);
    connect(side_, &QComboBox::currentIndexChanged, this, &CarView::showPlot);
    connect(editor_, &ChannelEditor::refused, refusal, &Notice::setMessage);
    connect(&session, &Session::settingsChanged, refusal, &Notice::hide);
    connect(editor_, &ChannelEditor::chosenChanged, this, &CarView::showChosenSide);
    connect(editor_, &ChannelEditor::changed, this, &CarView::showChannels);
    connect(plot_, &TuningPlot::channelDragged, this, [this](int speaker, const Channel& channel) {
        if (sound_)
            sound_->setChannel(speaker, channel);
        showPlot();
    });
    connect(plot_, &TuningPlot::channelDropped, this, &CarView::lockDragged);
    connect(&lane_, &JobLane::failed, refusal, &Notice::setMessage);
    connect(&session, &Session::measurementChanged, this, &CarView::listSeats);
    connect(&session, &Session::designChanged, this, &CarView::showDesign);
    connect(&session, &Session::statusChanged, this, &CarView::showStatus);
    if (LiveControl* live = LiveControl::of(session))
        connectLive(*live);
    listSeats();
}

void CarView::connectLive(LiveControl& live) {
    connect(plot_, &TuningPlot::channelDragged, &live, &LiveControl::drag);
    connect(plot_, &TuningPlot::dragFinished, &live, &LiveControl::endDrag);
    connect(editor_, &ChannelEditor::changed, &live, [this, &live] {
        // A bass design has no table, so there would be no way to take these back.
        const bool isCar = session_.settings().range == DesignRange::Full;
        live.silence(isCar ? editor_->silentSpeakers() : std::set<int>());
    });
    connect(&live, &LiveControl::changed, this, &CarView::showStatus);
}

void CarView::makeDetails() {
    choices_->setObjectName("carChoices");
    choices_->setAccessibleName(tr("Choices"));
    choices_->setReadOnly(true);
    choices_->setTabChangesFocus(true);
    choices_->setFrameShape(QFrame::NoFrame);
    details_->setObjectName("carDetails");
    details_->setAccessibleName(tr("Details of the whole car"));
    details_->addTab(newChannelTable(*editor_), tr("Channels"));
    details_->addTab(newBandTable(*editor_), tr("EQ"));
    for (QWidget* page : std::initializer_list<QWidget*>{choices_, filters_, junctions_, seats_})
        details_->addTab(page, page->accessibleName());
}

void CarView::listSeats() {
    sound_.reset();
    seat_->clear();
    seat_->addItem(tr("Focus seat"), 0);
    if (const Measurement* measurement = session_.measurement())
        for (const Seat& seat : measurement->cabin.seats)
            seat_->addItem(QString::fromStdString(measurement->cabin.seatLabel(seat.number)),
                           seat.number);
    showDesign();
}

const DesignResult* CarView::carDesign() const {
    const DesignResult* design = session_.measurement() ? session_.design() : nullptr;
    return design && design->assessment.car ? design : nullptr;
}

void CarView::showDesign() {
    if (const DesignResult* design = carDesign()) {
        const Cabin& cabin = session_.measurement()->cabin;
        choices_->setPlainText(choicesText(design->filters.choices));
        filters_->setRows(sheetRows(eqTable(design->filters, cabin)));
        junctions_->setRows(junctionRows(*design->assessment.car, cabin));
        seats_->setRows(carSeatRows(*design->assessment.car, cabin));
    } else {
        choices_->clear();
        for (FigureTable* table : {filters_, junctions_, seats_})
            table->setRows({});
    }
    loadSeat();
    showStatus();
}

void CarView::loadSeat() {
    const DesignResult* design = carDesign();
    if (!design || !design->assessment.car) {
        lane_.cancel();
        sound_.reset();
        return showChannels();
    }
    lane_.start(
        [measurement = session_.project().measurement, filters = design->filters,
         car = *design->assessment.car, settings = design->settings,
         seat = seat_->currentData().toInt()](const Progress&) {
            return std::make_shared<TunedSound>(*measurement, filters, car,
                                                shownPositions(measurement->cabin, settings, seat));
        },
        [this](std::shared_ptr<TunedSound> sound) {
            sound_ = std::move(sound);
            showChannels();
        });
}

void CarView::showChosenSide() {
    const DesignResult* design = carDesign();
    if (design && design->assessment.car &&
        !playsInView(*design->assessment.car, editor_->chosen(),
                     CarPlot::View(side_->currentIndex())))
        side_->setCurrentIndex(side_->currentIndex() == 0 ? 1 : 0);
}

void CarView::showChannels() {
    const int chosen = editor_->chosen();
    details_->setTabText(bandsTab, chosen > 0
                                       ? tr("EQ: %1").arg(editor_->label(chosen).replace("&", "&&"))
                                       : tr("EQ"));
    if (sound_)
        for (const Speaker& speaker : editor_->speakers())
            if (editor_->isDesigned(speaker.number))
                sound_->setChannel(speaker.number, editor_->channel(speaker.number));
    showPlot();
    showStatus();
}

void CarView::showPlot() {
    if (!sound_ || !carDesign())
        return plot_->setCurves({});
    const auto view = CarPlot::View(side_->currentIndex());
    const Cabin& cabin = session_.measurement()->cabin;
    CarPrediction car = sound_->heard(editor_->silentSpeakers());
    plot_->showCar(car, cabin, view);
    std::erase_if(car.junctions, [&](const JunctionScore& junction) {
        return std::ranges::none_of(junction.upperSpeakers,
                                    [&](int speaker) { return playsInView(car, speaker, view); });
    });
    plot_->setJunctions(car.junctions);
    if (const int chosen = editor_->chosen(); playsInView(car, chosen, view))
        plot_->setHandles(cabin.speakers[cabin.speakerIndex(chosen)], editor_->channel(chosen));
    else
        plot_->setHandles({}, {});
}

void CarView::lockDragged(int speaker, const Channel& from, const Channel& to) {
    editor_->edit(speaker, from.eq == to.eq ? tr("Move crossover") : tr("Move EQ band"),
                  [&](FixedChannel& fixed) {
                      if (from.eq != to.eq)
                          fixed.eq = to.eq;
                      else if (from.highPass != to.highPass)
                          fixed.highPass = to.highPass;
                      else
                          fixed.lowPass = to.lowPass;
                  });
}

void CarView::showStatus() {
    const bool isCurrent = session_.designStatus().state == StepStatus::State::Current;
    const QString reason =
        isCurrent ? tr("There is nothing to show.") : Wording::noDesign(session_);
    plot_->setPlaceholder(carDesign() ? tr("Working…") : reason);
    for (FigureTable* table : {filters_, junctions_, seats_})
        table->setPlaceholder(reason);
    const LiveControl* live = LiveControl::of(session_);
    const QString silence = live && live->isOn()
                                ? tr("Solo and mute silence the board's outputs too")
                                : tr("Without Live, solo and mute change only this plot");
    plotCard_->setCaption(!carDesign() ? QString()
                          : !isCurrent ? tr("Preview, until the rest is designed again")
                          : !editor_->silentSpeakers().empty()
                              ? silence
                              : tr("Predicted. Drag a crossover (square) or an EQ band (circle)."));
}

} // namespace evenseat
