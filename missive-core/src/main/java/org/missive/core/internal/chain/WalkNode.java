package org.missive.core.internal.chain;

/**
 * A random walk: a start, and one entry for each step. Its precision is a band of width 1, but the steps' precisions are
 * kept apart from the diagonal. Elimination then subtracts nothing, and stays exact when a jump or a constant stretch
 * puts the precisions many orders of magnitude apart.
 */
public final class WalkNode implements ChainNode<WalkNode.Inbox, WalkBelief> {
    private final int size;
    private final boolean factorized;

    /** A walk of so many steps. If it is factorized, its belief treats the entries as independent: naive mean field. */
    public WalkNode(int steps, boolean factorized) {
        this.size = Math.addExact(steps, 1);
        this.factorized = factorized;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox(size);
    }

    @Override
    public WalkBelief belief(Inbox inbox) {
        return factorized ? WalkBelief.factorized(inbox.entries) : WalkBelief.joint(inbox.entries);
    }

    @Override
    public WalkBelief movedTo(WalkBelief belief, double[] means) {
        return belief.movedTo(means);
    }

    /** The sum of messages on single entries and on steps. */
    public static final class Inbox implements ChainInbox {
        private final double[] entries;

        private Inbox(int size) {
            entries = new double[Math.multiplyExact(size, WalkBelief.WIDTH)];
        }

        @Override
        public void addSite(int index, double shift, double precision) {
            entries[index * WalkBelief.WIDTH + WalkBelief.FIRST] += shift;
            entries[index * WalkBelief.WIDTH + WalkBelief.SECOND] += precision;
        }

        /** Adds the message exp(−½ precision step²) on the step from an entry to the next. */
        public void addStep(int from, double precision) {
            entries[from * WalkBelief.WIDTH + WalkBelief.STEP] += precision;
        }
    }
}
