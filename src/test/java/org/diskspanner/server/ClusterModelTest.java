package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.diskspanner.testing.Cluster;
import org.diskspanner.testing.Member;
import org.diskspanner.testing.StoredLayer;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The {@link Model} on three members that lag, restart and fail over, each with a {@link ModelReader}. They share
 * the heap of this JVM with other tests, so it is not filled here. The long run is
 * {@code mvn test -Dtest=ClusterModelTest -Dmodel.updates=200000 -Dmodel.failovers=50}.
 */
class ClusterModelTest {
    private static final long UPDATES = Long.getLong("model.updates", 4000);
    private static final int FAILOVERS = Integer.getInteger("model.failovers", 2);

    private final Cluster cluster = Cluster.shared();
    private final Model model = new Model(3, false);
    private final Random random = new Random(Model.SEED);
    private final List<CompletableFuture<Void>> readers = new ArrayList<>();

    /** Rises before and after each restart of a member. */
    private final Map<Member, AtomicLong> restarts =
            cluster.members().stream().collect(Collectors.toMap(member -> member, member -> new AtomicLong()));

    private volatile boolean over;

    @Test
    void nothingIsLostAndEveryAnswerIsOfAStateThatThereWas() {
        Model.createIndex(cluster.leader().client());
        model.create(cluster.leader().client());
        cluster.ship();
        List<Cluster.Shipping> shipping = new ArrayList<>();
        for (Member member : cluster.members()) {
            Random lags = new Random(random.nextLong());
            shipping.add(cluster.keepShipping(
                    member, () -> lags.nextLong(lags.nextInt(100) == 0 ? 2_000_000_000 : 20_000_000)));
            readers.add(keepReading(member));
        }
        try {
            for (int term = 0; term <= FAILOVERS; term++) {
                lead(term);
            }
        } finally {
            over = true;
            shipping.forEach(Cluster.Shipping::close);
            readers.forEach(CompletableFuture::join);
        }
        System.out.println("In the end: " + model.tally());
        assertThat(model.tally())
                .containsKeys("commits", "reads", "alterations", "awaits", "verifications", "terminated reads");
    }

    @AfterEach
    void wipe() {
        cluster.wipe();
    }

    /** Half of the new leaders get their clients at once, and the others are checked first. */
    private void lead(int term) {
        Member leader = cluster.leader();
        boolean last = term == FAILOVERS;
        FaultInjectingPlugin faults = new FaultInjectingPlugin();
        faults.register(leader.server().graph());
        try {
            model.work(leader.client(), () -> {
                model.awaitUpdates((long) (UPDATES * (term + random.nextDouble()) / (FAILOVERS + 1)));
                if (term % 2 == 1) {
                    restart(anyFollower());
                }
                model.awaitUpdates(UPDATES * (term + 1) / (FAILOVERS + 1));
                if (!last) {
                    model.strike(leader::demote);
                }
            });
        } finally {
            faults.unregister(leader.server().graph());
        }
        readers.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
        if (!last) {
            noticeRole(leader);
            model.checkBeforeAnyRepair(leader.client());
            cluster.failOver(anyFollower());
            model.count("failovers", 1);
        }
        model.writers().forEach(writer -> writer.assertStored(cluster.leader().client()));
        if (last || random.nextBoolean()) {
            checkAll();
        }
    }

    /**
     * A member that notices a new role loads its layers again. That must not happen in the middle of a check.
     */
    private static void noticeRole(Member member) {
        member.layers().catalog().live().forEach(layer -> layer.checkRole(Progress.NONE));
    }

    private Member anyFollower() {
        return cluster.followers().get(random.nextInt(2));
    }

    private void restart(Member follower) {
        restarts.get(follower).incrementAndGet();
        cluster.restart(follower);
        restarts.get(follower).incrementAndGet();
        model.count("restarts", 1);
    }

    private void checkAll() {
        noticeRole(cluster.leader());
        model.check(cluster.leader().client());
        cluster.ship();
        for (Member follower : cluster.followers()) {
            for (String layer : Model.ALL_LAYERS) {
                StoredLayer.assertFollows(follower.client(), cluster.leader().client(), layer);
            }
            Model.assertBeacons(follower.client());
        }
        model.count("checks of all members", 1);
    }

    /** Asks while commits keep coming, and else seldom. Only its member's restart excuses an error. */
    private CompletableFuture<Void> keepReading(Member member) {
        ModelReader reader = new ModelReader(member, model, random.nextLong());
        return CompletableFuture.runAsync(
                () -> {
                    while (!over) {
                        long before = restarts.get(member).get();
                        try {
                            long position = member.position();
                            reader.ask();
                            for (int i = 0; i < 500 && member.position() == position; i++) {
                                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
                            }
                        } catch (RuntimeException e) {
                            if (before % 2 == 0
                                    && before == restarts.get(member).get()) {
                                throw e;
                            }
                            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
                        }
                    }
                },
                task -> new Thread(task).start());
    }
}
