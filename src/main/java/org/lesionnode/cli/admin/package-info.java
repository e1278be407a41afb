/** The commands that look after a node: its accounts, its backups and its corrected studies. */
@Internal
@NullMarked
package org.lesionnode.cli.admin;

import org.jspecify.annotations.NullMarked;
import org.lesionnode.Internal;
