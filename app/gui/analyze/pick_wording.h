#pragma once

#include "core/analysis/pick_detail.h"

#include <QCoreApplication>

namespace evenseat {

/// A pick in words. All of it is plain text, and may hold the user's names.
struct PickWording {
    Q_DECLARE_TR_FUNCTIONS(PickWording)

public:
    static QString levelAndPhase(std::complex<double> value);

    /// What is hard at this frequency, and what picking it saves.
    static QString summary(const PickDetail& detail, const Cabin& cabin);

    /// The method's numbers, step by step.
    static QString steps(const PickDetail& detail, const Cabin& cabin);

private:
    static QString hardPattern(const PickDetail& detail, const Cabin& cabin);
};

} // namespace evenseat
