#pragma once

// What the File menu does with current filters, beside exporting them.

namespace evenseat {

class FileMenu;
struct Workspace;

/// Asks where to, and writes the PDF as one of the menu's jobs.
void askForReport(FileMenu& menu, const Workspace& workspace);

void openListening(FileMenu& menu, Workspace& workspace);

} // namespace evenseat
