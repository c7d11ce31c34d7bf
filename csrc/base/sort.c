/* Bottom-up merge sort. Unlike qsort it is stable, so ties fall the same way on every platform. */
#include "base/sort.h"

#define RUN 8

void sort_keyed(Keyed *items, int count) {
    for (int i = 1; i < count; i++) {
        Keyed entry = items[i];
        int at = i;
        for (; at % RUN && entry.key < items[at - 1].key; at--) items[at] = items[at - 1];
        items[at] = entry;
    }
    Keyed *from = items, *to = items + count;
    for (int width = RUN; width < count; width *= 2) {
        for (int low = 0; low < count; low += 2 * width) {
            int middle = MIN(low + width, count), high = MIN(low + 2 * width, count);
            int left = low, right = middle, out = low;
            while (left < middle && right < high) {
                int from_right = from[right].key < from[left].key;
                to[out++] = from[from_right ? right : left];
                right += from_right;
                left += !from_right;
            }
            while (left < middle) to[out++] = from[left++];
            while (right < high) to[out++] = from[right++];
        }
        Keyed *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items) COPY(items, from, count);
}
