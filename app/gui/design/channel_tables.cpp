#include "app/gui/design/channel_tables.h"

#include "app/gui/design/channel_editor.h"
#include "app/gui/results/edit_table.h"
#include "app/gui/widgets/buttons.h"
#include "core/base/error.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QRegularExpression>

namespace evenseat {
namespace {

enum class ChannelColumn { Name, Solo, Mute, HighPass, LowPass, Gain, Ms, Cm, Polarity, Eq };
enum class BandColumn { Type, Hz, Gain, Q };

constexpr double soundCmPerMs = speedOfSoundMps / 10;

QStringList polarityNames() {
    return {ChannelEditor::tr("Normal"), ChannelEditor::tr("Inverted")};
}

/// In the order of EqType.
QStringList bandTypeNames() {
    return {ChannelEditor::tr("Peak"), ChannelEditor::tr("Low shelf"),
            ChannelEditor::tr("High shelf"), ChannelEditor::tr("All-pass")};
}

QString cellNumber(double value, int decimals) {
    QLocale locale;
    locale.setNumberOptions(QLocale::OmitGroupSeparator);
    return locale.toString(value, 'f', decimals);
}

QString cellHz(double hz) {
    return cellNumber(hz, hz == std::round(hz) ? 0 : 1);
}

/// With a decimal point, or the locale's own mark. "2,500" is refused where it could be 2.5.
double typedNumber(const QString& text) {
    bool isNumber = false;
    const double value = text.trimmed().replace(QLocale().decimalPoint(), ".").toDouble(&isNumber);
    if (!isNumber || !std::isfinite(value))
        throw Error("\"" + text.toStdString() + "\" is not a number.",
                    "Type one without its unit, and without a thousands separator.");
    return value;
}

QString crossoverCell(const std::optional<Crossover>& crossover) {
    if (!crossover)
        return ChannelEditor::tr("Off");
    return QString("%1 %2%3")
        .arg(cellHz(crossover->hz), crossover->type == CrossoverType::LinkwitzRiley ? "LR" : "BW")
        .arg(6 * crossover->order);
}

/// A frequency alone keeps the slope of `crossover`.
Crossover typedCrossover(const QString& text, Crossover crossover) {
    static const QRegularExpression form(R"(^\s*([\d.,]+)\s*(?:Hz)?\s*(?:(LR|BW)\s*(\d\d?))?\s*$)",
                                         QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch match = form.match(text);
    const int slopeDb = match.captured(3).toInt();
    if (!match.hasMatch() || slopeDb % 6 != 0)
        throw Error("\"" + text.toStdString() + "\" is not a crossover.",
                    "Type a frequency such as 80, or add a slope: 80 LR24 or 80 BW18.");
    crossover.hz = typedNumber(match.captured(1));
    if (!match.captured(2).isEmpty()) {
        crossover.type = match.captured(2).toUpper() == "LR" ? CrossoverType::LinkwitzRiley
                                                             : CrossoverType::Butterworth;
        crossover.order = slopeDb / 6;
    }
    return crossover;
}

std::vector<EditTable::Cell> channelCells(const ChannelEditor& editor, int speaker) {
    const Channel channel = editor.channel(speaker);
    const FixedChannel fixed = editor.locked(speaker);
    const auto lockable = [&](const QString& text, const auto& lock, bool exists = true) {
        const bool isKnown = lock || editor.isDesigned(speaker);
        return EditTable::Cell{.text = isKnown ? text : QString(),
                               .isEditable = true,
                               .isTicked = isKnown && exists ? std::optional(lock.has_value())
                                                             : std::nullopt,
                               .isLock = true,
                               .isBold = lock.has_value()};
    };
    EditTable::Cell polarity = lockable(polarityNames().at(channel.inverted), fixed.inverted);
    polarity.choices = polarityNames();
    EditTable::Cell bands = lockable(QString::number(channel.eq.size()), fixed.eq);
    bands.isEditable = false;
    return {
        {.text = editor.label(speaker), .speaker = speaker, .isBold = speaker == editor.chosen()},
        {.isTicked = editor.isSolo(speaker)},
        {.isTicked = editor.isMuted(speaker)},
        lockable(crossoverCell(channel.highPass), fixed.highPass, channel.highPass.has_value()),
        lockable(crossoverCell(channel.lowPass), fixed.lowPass, channel.lowPass.has_value()),
        lockable(cellNumber(channel.gainDb, 1), fixed.gainDb),
        lockable(cellNumber(channel.delayMs, 2), fixed.delayMs),
        lockable(cellNumber(channel.delayMs * soundCmPerMs, 1), fixed.delayMs),
        polarity,
        bands};
}

void lockTyped(FixedChannel& fixed, ChannelColumn column, const QString& text, const Channel& now) {
    if (column == ChannelColumn::HighPass)
        fixed.highPass = typedCrossover(text, now.highPass.value_or(Crossover()));
    else if (column == ChannelColumn::LowPass)
        fixed.lowPass = typedCrossover(text, now.lowPass.value_or(Crossover()));
    else if (column == ChannelColumn::Gain)
        fixed.gainDb = typedNumber(text);
    else if (column == ChannelColumn::Polarity)
        fixed.inverted = text == polarityNames().back();
    else
        fixed.delayMs = typedNumber(text) / (column == ChannelColumn::Cm ? soundCmPerMs : 1);
}

void setLocked(FixedChannel& fixed, ChannelColumn column, bool isLocked, const Channel& now) {
    const auto set = [isLocked](auto& lock, const auto& value) {
        lock.reset();
        if (isLocked)
            lock = value;
    };
    if (column == ChannelColumn::HighPass)
        set(fixed.highPass, now.highPass);
    else if (column == ChannelColumn::LowPass)
        set(fixed.lowPass, now.lowPass);
    else if (column == ChannelColumn::Gain)
        set(fixed.gainDb, now.gainDb);
    else if (column == ChannelColumn::Polarity)
        set(fixed.inverted, now.inverted);
    else if (column == ChannelColumn::Eq)
        set(fixed.eq, now.eq);
    else
        set(fixed.delayMs, now.delayMs);
}

void typeIntoBand(EqFilter& band, BandColumn column, const QString& text) {
    if (column == BandColumn::Type) {
        band.type = EqType(bandTypeNames().indexOf(text));
        if (band.type == EqType::AllPass)
            band.gainDb = 0;
    } else {
        (column == BandColumn::Hz     ? band.hz
         : column == BandColumn::Gain ? band.gainDb
                                      : band.q) = typedNumber(text);
    }
}

void editBands(ChannelEditor& editor, const QString& what,
               const std::function<void(std::vector<EqFilter>&)>& change) {
    editor.edit(editor.chosen(), what, [&](FixedChannel& fixed) {
        change(fixed.eq.emplace(editor.channel(editor.chosen()).eq));
    });
}

} // namespace

QWidget* newChannelTable(ChannelEditor& editor) {
    const QString locking =
        ChannelEditor::tr("Type a value to lock it. Its padlock locks or releases it.");
    const QString crossing = ChannelEditor::tr("In Hz, with LR for Linkwitz-Riley or BW for "
                                               "Butterworth, and the dB an octave. ") +
                             locking;
    auto* table = new EditTable(
        ChannelEditor::tr("Channels"),
        {{ChannelEditor::tr("Speaker"), ChannelEditor::tr("Click one to adjust it on the plot.")},
         {ChannelEditor::tr("Solo"),
          ChannelEditor::tr("Plots only these. With Live on, only these play.")},
         {ChannelEditor::tr("Mute"),
          ChannelEditor::tr("Takes it off the plot. With Live on, it is silent.")},
         {ChannelEditor::tr("High-pass"), crossing},
         {ChannelEditor::tr("Low-pass"), crossing},
         {ChannelEditor::tr("Gain dB"), locking},
         {ChannelEditor::tr("Delay ms"), locking},
         {ChannelEditor::tr("Delay cm"), locking},
         {ChannelEditor::tr("Polarity"), locking},
         {ChannelEditor::tr("EQ bands"), ChannelEditor::tr("The padlock holds all of them.")}});
    table->setObjectName("carChannels");
    int index = 0;
    for (const int digits : {24, 6, 6, 17, 17, 11, 11, 11, 13, 10})
        table->setColumnWidth(index++, digits * table->fontMetrics().horizontalAdvance(u'0'));
    table->horizontalHeader()->setStretchLastSection(true);

    const auto show = [table, &editor] {
        std::vector<std::vector<EditTable::Cell>> rows;
        for (const Speaker& speaker : editor.speakers())
            rows.push_back(channelCells(editor, speaker.number));
        table->setRows(std::move(rows));
    };
    QObject::connect(&editor, &ChannelEditor::changed, table, show);
    QObject::connect(table, &EditTable::currentCellChanged, &editor, [&editor](int row) {
        if (row >= 0)
            editor.choose(editor.speakers().at(row).number);
    });
    QObject::connect(
        table, &EditTable::typed, &editor, [&editor](int row, int column, const QString& text) {
            const int speaker = editor.speakers().at(row).number;
            editor.edit(speaker, ChannelEditor::tr("Change channel"), [&](FixedChannel& fixed) {
                lockTyped(fixed, ChannelColumn(column), text, editor.channel(speaker));
            });
        });
    QObject::connect(table, &EditTable::ticked, &editor, [&editor](int row, int column, bool on) {
        const int speaker = editor.speakers().at(row).number;
        if (ChannelColumn(column) == ChannelColumn::Solo)
            return editor.setSolo(speaker, on);
        if (ChannelColumn(column) == ChannelColumn::Mute)
            return editor.setMuted(speaker, on);
        editor.edit(speaker,
                    on ? ChannelEditor::tr("Lock value") : ChannelEditor::tr("Release lock"),
                    [&](FixedChannel& fixed) {
                        setLocked(fixed, ChannelColumn(column), on, editor.channel(speaker));
                    });
    });
    show();
    return table;
}

QWidget* newBandTable(ChannelEditor& editor) {
    const QString locking = ChannelEditor::tr("A change locks all of this speaker's bands.");
    auto* table =
        new EditTable(ChannelEditor::tr("EQ bands"), {{ChannelEditor::tr("Type"), locking},
                                                      {ChannelEditor::tr("Hz"), locking},
                                                      {ChannelEditor::tr("Gain dB"), locking},
                                                      {ChannelEditor::tr("Q"), locking}});
    table->setObjectName("carBands");
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    auto* add = newButton("addBand", ChannelEditor::tr("Add band"), locking);
    auto* remove = newButton("removeBand", ChannelEditor::tr("Remove band"), locking);
    auto* page = new QWidget;
    auto* buttons = new QVBoxLayout;
    buttons->addWidget(add);
    buttons->addWidget(remove);
    buttons->addStretch();
    auto* layout = new QHBoxLayout(page);
    layout->setContentsMargins(0, 0, 4, 0);
    layout->addWidget(table, 1);
    layout->addLayout(buttons);

    const auto show = [table, add, remove, &editor] {
        const int speaker = editor.chosen();
        const bool isLocked = editor.locked(speaker).eq.has_value();
        const auto cell = [isLocked](const QString& text, const QStringList& choices = {}) {
            return EditTable::Cell{
                .text = text, .isEditable = true, .choices = choices, .isBold = isLocked};
        };
        std::vector<std::vector<EditTable::Cell>> rows;
        for (const EqFilter& band : editor.channel(speaker).eq)
            rows.push_back({cell(bandTypeNames().at(int(band.type)), bandTypeNames()),
                            cell(cellHz(band.hz)), cell(cellNumber(band.gainDb, 1)),
                            cell(cellNumber(band.q, 2))});
        table->setRows(std::move(rows));
        add->setEnabled(editor.isDesigned(speaker));
        remove->setEnabled(table->currentRow() >= 0);
    };
    QObject::connect(&editor, &ChannelEditor::changed, table, show);
    QObject::connect(table, &EditTable::currentCellChanged, remove,
                     [remove](int row) { remove->setEnabled(row >= 0); });
    QObject::connect(
        table, &EditTable::typed, &editor, [&editor](int row, int column, const QString& text) {
            editBands(editor, ChannelEditor::tr("Change EQ band"),
                      [&](auto& bands) { typeIntoBand(bands.at(row), BandColumn(column), text); });
        });
    QObject::connect(add, &QPushButton::clicked, &editor, [&editor] {
        editBands(editor, ChannelEditor::tr("Add EQ band"),
                  [](auto& bands) { bands.push_back({.hz = 1000}); });
    });
    QObject::connect(remove, &QPushButton::clicked, &editor, [table, &editor] {
        editBands(editor, ChannelEditor::tr("Remove EQ band"),
                  [&](auto& bands) { bands.erase(bands.begin() + table->currentRow()); });
    });
    show();
    return page;
}

} // namespace evenseat
