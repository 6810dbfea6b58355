/**
 * Text files as tables, in chunks that threads or executors read. {@link
 * coppice.local.file.TextTable} finds each file's layout, {@link coppice.local.file.TableScan}
 * finds what its columns hold, and a {@link coppice.local.file.Binding} fills rows from its
 * records. A new format is a {@link coppice.local.file.Syntax} with its own {@link
 * coppice.local.file.Records}, which {@code LayoutFinder} learns to recognise. Internal.
 */
package coppice.local.file;
