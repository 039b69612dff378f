// Shared: bounds the steps of a launch. On a GPU a walk that has used up its steps leaves a bookmark, and a later
// launch goes on from there. So no input makes a launch long, and few long walks don't hold up many short ones.
//
// A bookmark is a leaf. It lies in the first column after `parents`, by position.

#define FROM_THE_START (-1)
#define FINISHED (-2)

// A walk that has only one turn is dropped when it pauses.
enum Turn { ONLY_TURN, FIRST_TURN, LATER_TURN };

// Opens a kernel that walks for the packet at position `first`, and returns if that walk has finished.
#define WALK_PARAMETERS ITEM_PARAMETERS, uint turn, uint most_steps, global int *parents
#define BEGIN_WALK(first, stride)                              \
    BEGIN_ITEM(item);                                          \
    uint first = item * (stride) * PACKET;                     \
    int bookmark = take_bookmark(batch, parents, first, turn); \
    if (bookmark == FINISHED) return

INLINE int take_bookmark(const DeviceBatch *batch, global int *parents, uint first, uint turn) {
    if (!PAUSES) return FROM_THE_START;
    global int *cell = column(batch, parents, 1) + first;
    int bookmark = turn == LATER_TURN ? *cell : FROM_THE_START;
    if (bookmark != FINISHED) *cell = FINISHED;
    if (bookmark >= 0) atomic_dec(&batch->status->paused_walks);
    return bookmark;
}

// Follows start_walk. The highest digit in which the two leaves differ is the height that the walk had reached.
INLINE void limit_walk(const Packet *packet, Walk *walk, int bookmark, uint most_steps) {
    walk->steps = 0;
    walk->most_steps = most_steps;
    walk->resumed_at = bookmark;
    if (bookmark >= 0) walk->heights &= ~0u << last_bit(bookmark ^ packet->first / FANOUT) / FANOUT_BITS;
}

// Follows the walk, and returns whether it paused. Children are visited from the last, so the last leaf stands for a node.
INLINE bool leave_bookmark(const DeviceBatch *batch, const Packet *packet, const Walk *walk, global int *parents, uint turn) {
    if (!has_paused(walk) || turn == ONLY_TURN) return false;
    column(batch, parents, 1)[packet->first] = ((walk->rank + 1) << (FANOUT_BITS * walk->level)) - 1;
    atomic_inc(&batch->status->paused_walks);
    return true;
}
