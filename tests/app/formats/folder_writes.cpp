#include "tests/app/formats/folder_writes.h"

#include "app/actions/export.h"
#include "app/formats/io/audio_file.h"
#include "app/formats/project/project_file.h"
#include "tests/app/formats/made_up_project.h"
#include "tests/support/file_bytes.h"

#include <QDir>
#include <QTest>

namespace evenseat::test {

Contents contentsOfFolder() {
    Contents contents;
    for (const QString& name :
         QDir().entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot))
        contents[name] = readBytes(name);
    return contents;
}

void addKindsOfWriting() {
    QTest::addColumn<QString>("what");
    for (const char* what : {"project", "export", "whole WAV", "streamed WAV"})
        QTest::newRow(what) << what;
}

void writeInFolder(const QString& what, unsigned seed) {
    const Audio audio{8000, {Samples(500, float(seed))}};
    if (what == "project") {
        saveProject(madeUpProject(2, seed), "car.evenseat");
    } else if (what == "export") { // its record is larger than any of its files
        exportProject(madeUpProject(6, seed), exportFormat("responses"), ".");
    } else if (what == "whole WAV") {
        writeWav("a.wav", audio);
    } else {
        WavWriter writer("a.wav", audio.rateHz, 1, qint64(audio.frames()));
        writer.write(audio.channels.front());
        writer.commit();
    }
}

} // namespace evenseat::test
