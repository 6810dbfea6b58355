/**
 * Surveys and bins a table, and boosts with settings that leave nothing open. {@code Booster} has
 * the loop. Internal.
 */
package coppice.fit.boost;
