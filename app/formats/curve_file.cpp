#include "app/formats/curve_file.h"

#include "app/formats/files.h"
#include "app/formats/plain_text.h"

#include <QRegularExpression>
#include <QStringTokenizer>

#include <cmath>

namespace evenseat {
namespace {

constexpr qsizetype maxLines = 300'000;
constexpr qsizetype maxRowLength = 1000;
constexpr double maxHz = 1e7;
constexpr double maxDb = 1000;

/// A line that starts with a digit, and the numbers that it starts with, as they are written.
struct Row {
    int line = 0;
    QStringList numbers = {};
    QString rest = {};          ///< the first field that is no number
    bool splitAtCommas = false; ///< nothing else separated its fields
};

Error badLine(const Row& row, const std::string& fault, const std::string& remedy) {
    return {"Line " + std::to_string(row.line) + " " + fault + ".", remedy};
}

Error notARow(const Row& row) {
    return badLine(row, "is not a frequency followed by a level",
                   "Correct it, or start it with # to have it passed over.");
}

Row splitRow(int line, QString text) {
    static const QRegularExpression noise(R"((?<=[\d\s])(?:hz|db|deg|\x{b0})(?![a-z])|(?:#|//).*)",
                                          QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression clearGap(R"([\d.?](?:\s*[;|"]["\s;|,]*|\s+|,")[-+.,]?[\d?])");
    static const QRegularExpression anyGap(R"([\s;|",]+)");
    static const QRegularExpression gapBesideCommas(R"((?:[\s;|"]|,(?!\d)|(?<=\d"),)+)");
    static const QRegularExpression number(R"(\A[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?\z)");
    static const QRegularExpression emptyLevel(R"(\A"?[^;,"\t]+"? *([;,\t]) *(?:"")?\1)");

    text.remove(noise);
    // A comma between digits belongs to the number if something else separates the numbers,
    // unless the whole row is in one pair of quotes.
    Row row{.line = line, .splitAtCommas = !text.contains(clearGap)};
    for (const QString& field :
         text.split(row.splitAtCommas ? anyGap : gapBesideCommas, Qt::SkipEmptyParts)) {
        if (!field.contains(number)) {
            row.rest = field;
            break;
        }
        row.numbers << field;
    }
    // Tabs may be doubled to line columns up; other separators then leave a cell empty.
    if (const auto match = emptyLevel.match(text); match.hasMatch() && match.captured(1) != "\t")
        row.numbers = row.numbers.mid(0, 1);
    return row;
}

/// Outside the data, "2024-05-01", "90 degrees" or a count of rows is a title or a footnote.
bool couldBeTitle(const Row& row, const QString& text, bool beforeData) {
    static const QRegularExpression firstCell(R"(\A\s*"?[\d.]+"? *[,;\t])");
    static const QRegularExpression word(R"(\A(?!nan|inf|n/a)[\p{L}(/:-]+(?!\d))",
                                         QRegularExpression::CaseInsensitiveOption);
    if (text.contains(firstCell))
        return false;
    return row.numbers.empty() || row.rest.contains(word) || (beforeData && row.rest.isEmpty());
}

std::vector<Row> findRows(const QString& text) {
    static const QRegularExpression startsWithDigit(R"(\A[\s",|]*[-+]?\.?\d|\A;+\d[^;]*;)");
    std::vector<Row> rows;
    std::optional<Row> doubtful; // harmless unless more data follows
    int line = 0;
    for (const QStringView view : qTokenize(text, u'\n')) {
        ++line;
        const QString start = view.left(maxRowLength).toString();
        if (!start.contains(startsWithDigit))
            continue;
        Row row = splitRow(line, start);
        if (row.numbers.size() >= 2) {
            if (doubtful)
                throw notARow(*doubtful);
            rows.push_back(std::move(row));
        } else if (row.rest != "?") { // REW's mark for a level that it lacks
            if (!couldBeTitle(row, start, rows.empty()))
                throw notARow(row);
            if (!rows.empty() && !doubtful)
                doubtful = std::move(row);
        }
    }
    return rows;
}

/// The decimal mark that this number must have, or null if it has none or could be 1,000 or 1.000.
QChar provenMark(const QString& number) {
    static const QRegularExpression thousands(R"(\A[1-9]\d{0,2}[.,]\d{3}\z)");
    const auto last = std::max(number.lastIndexOf('.'), number.lastIndexOf(','));
    return last < 0 || number.contains(thousands) ? QChar() : number[last];
}

/// Decided once for the file, by the first number that leaves no doubt.
QChar decimalMark(const std::vector<Row>& rows) {
    bool hasComma = false;
    for (const Row& row : rows)
        for (const QString& number : row.numbers) {
            if (const QChar mark = provenMark(number); !mark.isNull())
                return mark;
            hasComma = hasComma || number.contains(',');
        }
    return hasComma ? u',' : u'.';
}

double valueOf(const Row& row, int column, QChar mark) {
    static const QRegularExpression grouped(R"(\A[1-9]\d{0,2}([.,])\d{3}(?:(?!\1)[.,]\d*)?\z)");
    const QChar other = mark == '.' ? u',' : u'.';
    QString number = row.numbers[column];
    if (column == 0 && grouped.match(number).captured(1) == other)
        number.remove(other);
    if (number.contains(other))
        throw badLine(row,
                      "has the number " + number.toStdString() +
                          ", though the file's decimal mark seems to be \"" + mark.toLatin1() +
                          "\"",
                      "Use one decimal mark throughout, and one separator between columns.");
    bool valid = false;
    const double value = number.replace(mark, u'.').toDouble(&valid);
    if (!valid || !std::isfinite(value))
        throw notARow(row);
    return value;
}

/// "20,5,3,1" could be 20.5 Hz and 3.1 dB, or 20 Hz and 5 dB.
void refuseCommasInBothRoles(const std::vector<Row>& rows) {
    const auto hasDot = [](const Row& row) { return row.numbers.join(u' ').contains('.'); };
    if (std::ranges::any_of(rows, hasDot))
        return;
    for (const Row& row : rows)
        if (row.splitAtCommas &&
            (row.numbers.size() > 3 || row.numbers.size() != rows.front().numbers.size()))
            throw badLine(row, "has commas that could be decimal marks or separators",
                          "Save the file with decimal dots, or with semicolons between columns.");
}

CurveFile curveOf(const std::vector<Row>& rows) {
    refuseCommasInBothRoles(rows);
    const QChar mark = decimalMark(rows);
    const bool hasPhase =
        std::ranges::all_of(rows, [](const Row& row) { return row.numbers.size() == 3; });
    CurveFile curve;
    LevelCurve& levels = curve.levels;
    for (const Row& row : rows) {
        const double hz = valueOf(row, 0, mark);
        const double db = valueOf(row, 1, mark);
        if (hz < 0 || hz > maxHz || std::abs(db) > maxDb)
            throw badLine(row, "has a frequency or a level that is out of range",
                          "Put Hz in the first column and dB in the second.");
        if (!levels.empty() && hz == levels.hz.back() && db == levels.db.back())
            continue;
        if (!levels.empty() && hz <= levels.hz.back())
            throw badLine(row,
                          "has " + numberText(hz, 3) + " Hz after " +
                              numberText(levels.hz.back(), 3) + " Hz",
                          "Keep one curve in the file, with its frequencies rising.");
        levels.hz.push_back(hz);
        levels.db.push_back(db);
        if (hasPhase)
            curve.phaseDeg.push_back(valueOf(row, 2, mark));
    }
    if (levels.hz.size() < 2)
        throw Error("It has fewer than two rows of numbers.",
                    "Give each line a frequency in Hz, then a level in dB.");
    if (std::ranges::all_of(curve.phaseDeg, [](double degrees) { return degrees == 0; }))
        curve.phaseDeg.clear();
    return curve;
}

Error tooLarge() {
    return {"It has over 16 MiB or " + std::to_string(maxLines) + " lines.",
            "Export it with fewer points, such as 96 to the octave."};
}

} // namespace

CurveFile parseCurve(const QByteArray& bytes, const QString& name) {
    try {
        if (name.endsWith(".zma", Qt::CaseInsensitive))
            throw Error("A .zma file holds impedance.", "Choose a file of levels in dB.");
        if (bytes.size() > maxCurveBytes)
            throw tooLarge();
        const auto text = plainText(bytes);
        if (!text)
            throw Error("It is not text.", "Export or save it as text or CSV.");
        if (text->count(u'\n') > maxLines)
            throw tooLarge();
        return curveOf(findRows(*text));
    } catch (const Error& error) {
        throw Error(quotedPath(name) + " cannot be read as a curve.", error.what());
    }
}

CurveFile readCurve(const QString& path) {
    return parseCurve(readStart(path, maxCurveBytes + 1), path);
}

} // namespace evenseat
