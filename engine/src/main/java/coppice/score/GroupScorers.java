package coppice.score;

import coppice.model.FeatureType;
import coppice.model.Members;
import coppice.model.Model;
import coppice.read.decode.RowDecoder;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.Numbers;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the scorer of a row's group, and makes it when the first such row comes. */
final class GroupScorers {
  private final IntFunction<Scorer> make;

  /** That of the group's feature in a decoded row. */
  private final int slot;

  /**
   * By the key of a decoded value, the position among {@link Model#groups}; -1 if there is none.
   */
  private final Long2IntOpenHashMap groups = new Long2IntOpenHashMap();

  /** Threads that race make equal ones. */
  private final AtomicReferenceArray<@Nullable Scorer> made;

  GroupScorers(Model model, Members members, UsedFeatures used, IntFunction<Scorer> make) {
    this.make = make;
    slot = used.slot(members.feature());
    groups.defaultReturnValue(-1);
    RowDecoder decoder = new RowDecoder(model.schema());
    boolean isText = model.schema().features().get(members.feature()).type() == FeatureType.TEXT;
    List<String> names = model.groups();
    for (int g = 0; g < names.size(); g++) {
      double value =
          isText
              ? decoder.object(members.feature(), names.get(g))
              : decoder.number(members.feature(), Numbers.parse(names.get(g)));
      if (!Double.isNaN(value)) {
        groups.put(Numbers.key(value), g);
      }
    }
    made = new AtomicReferenceArray<>(names.size());
  }

  /** Null if the model of all rows scores the row. */
  @Nullable Scorer of(double[] decoded) {
    int group = groups.get(Numbers.key(decoded[slot]));
    return group < 0 ? null : of(group);
  }

  Scorer of(int group) {
    Scorer scorer = made.get(group);
    if (scorer == null) {
      scorer = make.apply(group);
      made.set(group, scorer);
    }
    return scorer;
  }
}
