namespace Carryover.Core;

/// <summary>
/// Keeps the latest few values that are dear to make. Threads that want the same one wait for a single making.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Lazy<TValue>> _values = [];

    public TValue Get(TKey key, Func<TValue> make)
    {
        Lazy<TValue>? value;
        lock (_values)
        {
            if (!_values.TryGetValue(key, out value))
            {
                _values.Add(key, value = new(make));
                if (_values.Count > capacity)
                {
                    _values.RemoveAt(0);
                }
            }
        }

        return value.Value;
    }

    public void Forget(TKey key)
    {
        lock (_values)
        {
            _values.Remove(key);
        }
    }
}
