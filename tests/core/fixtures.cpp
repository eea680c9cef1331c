#include "tests/core/fixtures.h"

#include "app/formats/response_folder.h"
#include "tests/support/paths.h"

namespace evenseat::test {

BassResponses referenceBass(const QString& name) {
    return prepareBass(readResponseFolder(referencePath("data/" + name)));
}

BassResponses simulatedBass(const CabinModel& model) {
    return prepareBass(simulateCabin(model));
}

Complex responseAt(const Samples& samples, double hz, double rateHz) {
    const Complex turn = delayResponse(hz, 1 / rateHz);
    Complex sum;
    for (auto sample = samples.rbegin(); sample != samples.rend(); ++sample)
        sum = sum * turn + double(*sample);
    return sum;
}

} // namespace evenseat::test
