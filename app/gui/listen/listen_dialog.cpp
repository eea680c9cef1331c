#include "app/gui/listen/listen_dialog.h"

#include "app/gui/results/wording.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone.h"
#include "app/workflow/readiness.h"
#include "measurement/device/devices.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QKeyEvent>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QRadioButton>
#include <QSpinBox>

namespace evenseat {

namespace {
constexpr int lowestVolumeDb = -60;
constexpr int firstVolumeDb = -20;
} // namespace

ListenDialog::ListenDialog(Project project, const std::vector<DeviceInfo>& devices, QWidget* parent)
    : QDialog(parent), project_(std::move(project)), progress_(new QProgressBar),
      description_(new ToneLabel), message_(new Callout(Tone::Bad)) {
    setWindowTitle(project_.isSimulated() ? tr("Listen (simulated cabin)") : tr("Listen"));
    progress_->setTextVisible(false);
    progress_->setAccessibleName(tr("Progress"));
    description_->setObjectName("description");
    description_->setAlignment(Qt::AlignTop);
    auto* column = new QVBoxLayout(this);
    column->addLayout(newForm(devices));
    column->addWidget(progress_);
    column->addWidget(description_, 1);
    column->addWidget(message_);
    column->addLayout(newButtons());
    for (JobLane* lane : {&work_, &sound_}) {
        connect(lane, &JobLane::changed, this, &ListenDialog::refresh);
        connect(lane, &JobLane::failed, this,
                [this](const QString& error) { message_->setMessage(error, Tone::Bad); });
    }
    QCoreApplication::instance()->installEventFilter(this);
    resize(560, 400);
    refresh();
}

QLayout* ListenDialog::newForm(const std::vector<DeviceInfo>& devices) {
    music_ = newButton("music", tr("Choose a file…"), tr("Mono or stereo music, such as a WAV."));
    connect(music_, &QPushButton::clicked, this, &ListenDialog::askForMusic);

    seat_ = new QComboBox;
    const Cabin& cabin = project_.requireMeasurement().cabin;
    for (const Position& position : cabin.positions)
        seat_->addItem(tr("%1, position %2")
                           .arg(QString::fromStdString(cabin.seatLabel(position.seat)),
                                QString::number(position.number)),
                       position.number);
    connect(seat_, &QComboBox::currentIndexChanged, this, &ListenDialog::renderMusic);

    device_ = new QComboBox;
    device_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    device_->setToolTip(tr("Best with headphones: speakers would add a room of their own."));
    for (const DeviceInfo& device : devices)
        if (device.outputs > 0 && !device.simulated)
            device_->addItem(QString::fromStdString(device.name));
    device_->setPlaceholderText(tr("No sound card was found"));
    connect(device_, &QComboBox::currentIndexChanged, &sound_, &JobLane::cancel);

    auto* volume = new QSpinBox;
    volume->setRange(lowestVolumeDb, 0);
    volume->setSuffix(tr(" dB"));
    volume->setKeyboardTracking(false); // typing -30 must not pass through -3
    connect(volume, &QSpinBox::valueChanged, this,
            [this](int db) { knobs_->gain = float(dbToGain(db)); });
    volume->setValue(firstVolumeDb);

    auto* before = new QRadioButton(tr("&Before"));
    auto* after = new QRadioButton(tr("&After"));
    before->setChecked(true);
    connect(after, &QRadioButton::toggled, this, [this](bool on) { knobs_->after = on; });
    auto* sides = new QHBoxLayout;
    sides->addWidget(before);
    sides->addWidget(after, 1);

    auto* form = new QFormLayout;
    form->addRow(tr("&Music"), music_);
    form->addRow(tr("S&eat"), seat_);
    form->addRow(tr("&Output"), device_);
    form->addRow(tr("&Volume"), volume);
    form->addRow(tr("Hear"), sides);
    return form;
}

QLayout* ListenDialog::newButtons() {
    play_ = newPrimaryButton("playMusic", tr("Play"), tr("Play from the start."));
    stop_ = newButton("stopMusic", tr("Stop (Esc)"), tr("Silence the output."));
    save_ = newButton("savePair", tr("Save as WAV…"), tr("Save before and after as two files."));
    auto* close = newButton("close", tr("Close"), tr("Stop, and close this window."));
    connect(play_, &QPushButton::clicked, this, &ListenDialog::play);
    connect(stop_, &QPushButton::clicked, &sound_, &JobLane::cancel);
    connect(save_, &QPushButton::clicked, this, &ListenDialog::save);
    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    auto* row = new QHBoxLayout;
    for (QPushButton* button : {play_, stop_, save_, close})
        row->addWidget(button);
    row->insertStretch(2);
    return row;
}

void ListenDialog::done(int result) {
    sound_.cancel();
    QDialog::done(result);
}

bool ListenDialog::eventFilter(QObject*, QEvent* event) {
    // Esc stops the sound, whichever widget has the focus. A second Esc closes the dialog.
    const bool silences = sound_.isBusy() && event->type() == QEvent::KeyPress &&
                          static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape;
    if (silences)
        sound_.cancel();
    return silences;
}

void ListenDialog::askForMusic() {
    sound_.cancel();
    const QString path = QFileDialog::getOpenFileName(
        this, tr("Choose music"), musicPath_,
        tr("Audio (*.wav *.flac *.ogg *.mp3 *.aif *.aiff);;All files (*)"));
    if (!path.isEmpty())
        setMusic(path);
}

void ListenDialog::setMusic(const QString& path) {
    musicPath_ = path;
    constexpr int widestName = 380;
    music_->setText(fontMetrics()
                        .elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle, widestName)
                        .replace('&', "&&"));
    renderMusic();
}

void ListenDialog::renderMusic() {
    if (musicPath_.isEmpty())
        return;
    sound_.cancel();
    audition_.reset();
    message_->setMessage({});
    work_.start(std::bind_front(auditionFile, project_, musicPath_, seat_->currentData().toInt()),
                [this](Audition audition) {
                    audition_ = std::make_shared<const Audition>(std::move(audition));
                });
    refresh();
}

void ListenDialog::play() {
    message_->setMessage({});
    sound_.start(
        [name = device_->currentText().toStdString(), audition = audition_,
         knobs = knobs_](const Progress& progress) {
            playAudition(*openDevice(name), *audition, knobs, progress);
            return true;
        },
        [](bool) {});
}

void ListenDialog::save() {
    sound_.cancel();
    const QString path =
        QFileDialog::getSaveFileName(this, tr("Name the pair of files"), {}, tr("WAV (*.wav)"),
                                     nullptr, QFileDialog::DontConfirmOverwrite);
    if (path.isEmpty())
        return;
    const QStringList paths = auditionPaths(path);
    if ((QFileInfo::exists(paths[0]) || QFileInfo::exists(paths[1])) &&
        QMessageBox::question(this, windowTitle(),
                              tr("Files with these names already exist. Replace them?")) !=
            QMessageBox::Yes)
        return;
    work_.start(
        [audition = audition_, path](const Progress&) {
            saveAudition(*audition, path);
            return true;
        },
        [this, paths](bool) {
            message_->setMessage(tr("Saved %1 and %2.").arg(paths[0], paths[1]), Tone::Good);
        });
}

void ListenDialog::refresh() {
    const Readiness rendered(work_.isBusy() ? tr("Working…")
                             : audition_    ? QString()
                                            : tr("Choose a music file first."));
    setReadiness(save_, rendered);
    setReadiness(play_, device_->count() == 0 ? Readiness(tr("No sound card was found."))
                        : sound_.isBusy()     ? Readiness(tr("It is playing."))
                                              : rendered);
    setReadiness(stop_, Readiness(sound_.isBusy() ? QString() : tr("Nothing is playing.")));
    const JobLane& shown = work_.isBusy() ? work_ : sound_;
    progress_->setVisible(shown.isBusy());
    progress_->setValue(shown.isBusy() ? int(100 * shown.progress()) : 0);
    description_->setText(description());
}

QString ListenDialog::description() const {
    QStringList lines{tr("A prediction of what one microphone at the seat would hear, in mono, for "
                         "the first %1 s of the file.")
                          .arg(longestAuditionS)};
    if (audition_)
        lines << tr("The level of After is changed by %1, so that both are equally loud.")
                     .arg(Wording::signedDb(audition_->matchDb));
    if (audition_ && audition_->passedAboveHz)
        lines << tr("This measurement holds only bass. Above %1 Hz the music passes through "
                    "unchanged, at the level of the bass.")
                     .arg(qRound(*audition_->passedAboveHz));
    return lines.join("\n\n");
}

} // namespace evenseat
