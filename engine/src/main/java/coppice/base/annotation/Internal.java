package coppice.base.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Public only because Coppice's own packages share it. It may change or go in any release. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
