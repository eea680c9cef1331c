#pragma once

class QWidget;

namespace evenseat {

struct Workspace;

/// Pushes the current filters, after one question if anything speaks against them.
void confirmAndPush(Workspace& workspace, QWidget* parent);

} // namespace evenseat
