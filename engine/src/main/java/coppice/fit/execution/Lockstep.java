package coppice.fit.execution;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs several fits so that they share their jobs. Each fit is ordinary sequential code on a thread
 * of its own, but only one thread runs at a time. A fit runs until it needs a task's result; when
 * all wait, the calling thread runs their tasks as one job, and they go on in turn.
 *
 * <p>So the fits need no locks, their order is always the same, and every shared job comes from the
 * caller's thread, whose cancellation reaches it. A fit that calls {@link #run} itself adds its own
 * to the same step. Only the tasks of {@link Views} wait; any other runs at once.
 */
public final class Lockstep {
  /** More fits than this at once would save no further jobs worth having. */
  private static final int MOST_ADMITTED = 32;

  private static final ThreadLocal<@Nullable Member> CURRENT = new ThreadLocal<>();

  private final Thread caller = Thread.currentThread();
  private final List<Member> members = new ArrayList<>();
  private final List<Views.Request<?, ?>> requests = new ArrayList<>();
  private final Semaphore callersTurn = new Semaphore(0);
  private boolean interrupted;

  /** The fits of one call. The first failure ends the others, and all that they have started. */
  private static final class Group {
    final @Nullable Group outer;
    int unfinished;
    @Nullable Throwable failure;

    Group(@Nullable Group outer) {
      this.outer = outer;
    }

    boolean hasFailed() {
      return failure != null || (outer != null && outer.hasFailed());
    }

    void fail(Throwable thrown) {
      failure = failure == null ? thrown : failure;
    }
  }

  private Lockstep() {}

  /** The fits' results, in their order. */
  public static <T> List<T> run(List<? extends Supplier<? extends T>> fits) {
    if (fits.size() == 1) {
      return List.of(fits.get(0).get());
    }
    Member parent = CURRENT.get();
    Lockstep step = parent == null ? new Lockstep() : parent.step();
    Group group = new Group(parent == null ? null : parent.group);
    List<T> results = new ArrayList<>(Collections.nCopies(fits.size(), null));
    for (Supplier<? extends T> fit : fits) {
      int place = group.unfinished++;
      step.members.add(
          step
          .new Member(
              group, parent != null && parent.isAdmitted, () -> results.set(place, fit.get())));
    }
    if (parent == null) {
      step.direct(group);
    } else {
      parent.await(() -> group.unfinished == 0);
    }
    if (group.failure != null) {
      throw Lockstep.<RuntimeException>thrown(group.failure);
    }
    return results;
  }

  /** Spark throws checked exceptions undeclared, and callers catch them by their class. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <E extends Throwable> E thrown(Throwable failure) throws E {
    throw (E) failure;
  }

  /** The thread that waits for this one's fit: itself, outside a lockstep. */
  public static Thread caller() {
    Member member = CURRENT.get();
    return member == null ? Thread.currentThread() : member.step().caller;
  }

  /** Waits until this fit can have that share of the memory, which is then its own to its end. */
  public static void admit(double share) {
    Member member = CURRENT.get();
    if (member != null && !member.isAdmitted) {
      double wanted = Math.min(1, Math.max(share, 1.0 / MOST_ADMITTED));
      member.await(
          () -> member.step().members.stream().mapToDouble(own -> own.share).sum() + wanted <= 1);
      member.checkGroup();
      member.isAdmitted = true;
      member.share = wanted;
    }
  }

  static boolean isOn() {
    return CURRENT.get() != null;
  }

  /** Returns once the request has its answer. */
  static void submit(Views.Request<?, ?> request) {
    Member member = CURRENT.get();
    if (member == null) {
      Views.answer(List.of(request));
    } else {
      member.checkGroup();
      member.step().requests.add(request);
      member.await(request::isAnswered);
    }
  }

  private void direct(Group all) {
    while (all.unfinished > 0) {
      Optional<Member> next =
          members.stream().filter(own -> own.isReady.getAsBoolean()).findFirst();
      if (next.isPresent()) {
        next.get().resume();
      } else {
        Views.answer(List.copyOf(requests));
        requests.clear();
      }
      if (interrupted) {
        all.fail(new CancellationException("the fit was interrupted"));
      }
    }
    if (interrupted) {
      caller.interrupt();
    }
  }

  private final class Member {
    final Group group;
    private final Runnable work;
    private final Semaphore turn = new Semaphore(0);
    private @Nullable Thread thread;
    BooleanSupplier isReady = () -> true;
    boolean isAdmitted;
    double share;

    Member(Group group, boolean isAdmitted, Runnable work) {
      this.group = group;
      this.isAdmitted = isAdmitted;
      this.work = work;
    }

    Lockstep step() {
      return Lockstep.this;
    }

    /** On the caller's thread: lets this one run until it waits or ends. */
    void resume() {
      Thread own = thread;
      if (own == null) {
        own = new Thread(this::live, "coppice-fit-in-step");
        own.setDaemon(true);
        own.start();
        thread = own;
      } else {
        turn.release();
      }
      try {
        callersTurn.acquire();
      } catch (InterruptedException e) {
        interrupted = true;
        own.interrupt();
        callersTurn.acquireUninterruptibly();
      }
    }

    private void live() {
      CURRENT.set(this);
      try {
        checkGroup();
        work.run();
      } catch (Throwable failure) {
        group.fail(failure);
      } finally {
        group.unfinished--;
        members.remove(this);
        callersTurn.release();
      }
    }

    void checkGroup() {
      if (group.hasFailed()) {
        throw new CancellationException("another fit has failed");
      }
    }

    void await(BooleanSupplier condition) {
      isReady = condition;
      callersTurn.release();
      turn.acquireUninterruptibly();
    }
  }
}
