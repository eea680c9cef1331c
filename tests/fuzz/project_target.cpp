// Random bytes never pass a zip's checksums, and seldom JSON's syntax. So an input is a list of
// edits to a whole project's entries: u8 kind, u8 entry, u16 place, u8 size, and that many bytes.

#include "app/formats/project/sections.h"
#include "app/project/tunes.h"
#include "tests/app/formats/made_up_project.h"
#include "tests/fuzz/target.h"

#include <QJsonDocument>

#include <bit>

namespace evenseat::fuzz {
namespace {

enum class Edit { Json, Number, Repeat, Splice, Remove, Rename, Zip, Count };

struct Step {
    Edit kind;
    std::size_t entry;
    int place;
    QByteArray bytes;

    QJsonValue changed(const QJsonValue& value) const {
        if (kind == Edit::Json) // null, unless the bytes are a value
            return QJsonDocument::fromJson('[' + bytes + ']').array().first();
        if (kind == Edit::Number) {
            std::array<char, sizeof(double)> raw{};
            std::ranges::copy(bytes.left(raw.size()), raw.begin());
            return bytes.size() == 1 ? qint8(raw[0]) : std::bit_cast<double>(raw);
        }
        QJsonArray items = value.toArray();
        if (items.size() < 40)
            for (qsizetype copy = 0; copy < bytes.size(); ++copy)
                items.append(items.at(0));
        return items;
    }

    /// Changes the value that is number `left` in reading order, and counts `left` down.
    QJsonValue applied(const QJsonValue& value, int& left) const {
        if (left-- == 0)
            return changed(value);
        const auto within = [&](auto container) {
            for (auto item = container.begin(); item != container.end() && left >= 0; ++item)
                if (const QJsonValue result = applied(*item, left); left < 0)
                    *item = result.isUndefined() ? QJsonValue() : result;
            return QJsonValue(container);
        };
        return value.isArray()    ? within(value.toArray())
               : value.isObject() ? within(value.toObject())
                                  : value;
    }

    void splice(QByteArray& content, qsizetype replaced) const {
        content.replace(place % (content.size() + 1), replaced, bytes);
    }
};

ZipEntries wholeProject(bool parametric) {
    Project project = test::halfMeasuredProject();
    project.settings.target = {{20, 200}, {6, 0}};
    project.settings.seatWeights = {{3, 0.5}};
    project.settings.smoothing = {{0, 1.05}};
    project.settings.speakerSettings[1] = {Band{30, 120}, 0, Feed::Both, DriverSettings{}};
    project.filters->drivers = {{0, 1}, {1, 0}};
    if (parametric) {
        addTune(project, "Processor");
        project.filters = {.gain = 0.5,
                           .paths = {{{1}, {0}}},
                           .channels = {{5, 2, true, {{60, -3, 2}}, Crossover()}},
                           .processor = "helix"};
    }
    return projectEntries(project);
}

void edit(ZipEntries& entries, const Step& step) {
    const auto chosen = entries.begin() + qsizetype(step.entry % entries.size());
    auto& [name, content] = *chosen;
    if (step.kind == Edit::Splice) {
        step.splice(content, step.bytes.size() / 2 * 2); // an odd size also shifts the rest
    } else if (step.kind == Edit::Remove && entries.size() > 1) {
        entries.erase(chosen);
    } else if (step.kind == Edit::Rename) {
        name.prepend(QString::fromLatin1(step.bytes));
    } else if (const auto json = QJsonDocument::fromJson(content); json.isObject()) {
        int left =
            step.place % int(content.count(',') + content.count('{') + content.count('[') + 1);
        content = QJsonDocument(step.applied(json.object(), left).toObject())
                      .toJson(QJsonDocument::Compact);
    }
}

QByteArray editedProject(QByteArrayView input) {
    static const std::array whole{wholeProject(false), wholeProject(true)};
    constexpr int headerBytes = 5;
    ZipEntries entries = whole[!input.isEmpty() && quint8(input[0]) >= 128];
    std::vector<Step> onZip;
    for (int steps = 0; steps < 6 && input.size() >= headerBytes; ++steps) {
        const auto byte = [&](int index) { return quint8(input[index]); };
        const qsizetype size = std::min<qsizetype>(byte(4), input.size() - headerBytes);
        const Step step{Edit(byte(0) % int(Edit::Count)), byte(1) < 128 ? 0U : byte(1),
                        byte(2) + 256 * byte(3), input.sliced(headerBytes, size).toByteArray()};
        input = input.sliced(headerBytes + size);
        if (step.kind == Edit::Zip)
            onZip.push_back(step);
        else
            edit(entries, step);
    }
    QByteArray bytes = unlessRefused([&] { return zipped(entries); }).value_or("");
    for (const Step& step : onZip)
        step.splice(bytes, step.bytes.size());
    return bytes;
}

/// A project that opens can be saved, and then comes back the same.
void run(const QByteArray& input) {
    const auto project = unlessRefused([&] { return parseProject(editedProject(input), "a"); });
    if (!project)
        return;
    const ZipEntries saved = projectEntries(*project); // which validates it
    const Project again = parseProject(zipped(saved), "a");
    require(again.filters == project->filters && projectEntries(again) == saved);
    require(!project->measurement ||
            again.measurement->responses == project->measurement->responses);
}

} // namespace

Target project() {
    QByteArrayList seeds;
    for (int kind = 0; kind < int(Edit::Count); ++kind)
        for (const char entry : {'\1', '\x85'})
            seeds << QByteArray(1, char(kind)) + entry + "\x09\1\1" + "2";
    seeds << "\x85\1\x50\1\1\3";
    return {run,
            seeds,
            {"null", "true", "false", "[]", "{}", "\"\"", "1e308", "-1", "0.5", "2147483647",
             "[1,2,3]", "\"manifest.json\"", "\"eigenvalues\"", "../", "PK\6\6", "PK\5\6"}};
}

} // namespace evenseat::fuzz
