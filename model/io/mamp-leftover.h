// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LEFTOVER_H
#define MAMP_LEFTOVER_H

#include <atomic>
#include <string>
#include <sys/types.h>

namespace ns3::mamp
{

/**
 * A temporary file, directory or child process that must not outlive the program. While this
 * object lives, an exit or a fatal signal removes it. Signals that a script handles are left alone.
 */
class Leftover
{
  public:
    /** @param path of a file, or of a directory whose files are leftovers too */
    explicit Leftover(const std::string& path);
    /** @param child a process */
    explicit Leftover(pid_t child);
    /** Forget it, without removing it. */
    ~Leftover();
    Leftover(const Leftover&) = delete;
    Leftover& operator=(const Leftover&) = delete;

  private:
    /** Enter this object in the list. */
    void Enlist();
    /** Remove all of this process's. Safe in a signal handler. */
    static void RemoveAll();

    std::string m_path;                            ///< Absolute; empty for a process
    pid_t m_child{0};                              ///< 0 for a file
    pid_t m_owner{0};                              ///< A fork must leave its parent's alone
    std::atomic<const Leftover*>* m_slot{nullptr}; ///< In the list; null if that was full
};

} // namespace ns3::mamp

#endif // MAMP_LEFTOVER_H
